package kernel

import "golang.org/x/sys/unix"

// useHugePages takes zeroed memory. Where the heap has used it before it has small
// pages, which are dropped so that the next touch brings huge ones.
func useHugePages(zeros []byte) {
	if unix.Madvise(zeros, unix.MADV_HUGEPAGE) == nil {
		_ = unix.Madvise(zeros, unix.MADV_DONTNEED) // only advice: small pages work too
	}
}
