package machine

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

func detect() Machine { return detectIn(os.DirFS("/")) }

func detectIn(root fs.FS) Machine {
	cpu := properties(root, "proc/cpuinfo")
	m := Machine{Processor: cpu["model name"], PhysicalCores: physicalCores(root)}
	// Virtual machines give many generations one name, and Arm gives none.
	if family := cpu["cpu family"]; family != "" {
		m.Processor += fmt.Sprintf(" (family %s, model %s)", family, cpu["model"])
	} else if part := cpu["CPU part"]; part != "" {
		m.Processor = fmt.Sprintf("%s (implementer %s, part %s)", cmp.Or(m.Processor, "Arm"), cpu["CPU implementer"], part)
	}
	m.MemoryBytes = 1024 * number(properties(root, "proc/meminfo")["MemTotal"], 0)
	for _, dir := range controlGroups(root) {
		read := func(name string, field int) int64 { return number(text(root, path.Join(dir, name)), field) }
		m.MemoryBytes = lowerLimit(m.MemoryBytes, max(read("memory.max", 0), read("memory.limit_in_bytes", 0)))
		// GOMAXPROCS follows a quota too, but rounds it up and never goes below 2.
		quota, period := max(read("cpu.max", 0), read("cpu.cfs_quota_us", 0)), max(read("cpu.max", 1), read("cpu.cfs_period_us", 0))
		if quota > 0 && period > 0 {
			m.Cores = lowerLimit(m.Cores, int(max(1, quota/period)))
		}
	}
	return m
}

// physicalCores counts the cores under the threads that this process may run on. The
// threads of one core have the same list of siblings.
func physicalCores(root fs.FS) int {
	cores := map[string]bool{}
	for span := range strings.SplitSeq(properties(root, "proc/self/status")["Cpus_allowed_list"], ",") {
		first, last, _ := strings.Cut(span, "-")
		for thread := number(first, 0); thread <= number(cmp.Or(last, first), 0); thread++ {
			cores[text(root, fmt.Sprintf("sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", thread))] = true
		}
	}
	delete(cores, "") // a thread that is offline has no topology
	return len(cores)
}

// controlGroups lists the folders, of version 1 or 2, of this process's groups and
// their ancestors, each of which can set a limit.
func controlGroups(root fs.FS) (dirs []string) {
	for line := range strings.Lines(text(root, "proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			dirs = append(dirs, path.Join("sys/fs/cgroup", fields[1], group))
			if group == "/" {
				break
			}
		}
	}
	return dirs
}

// text is empty for a file that is not there.
func text(root fs.FS, name string) string {
	data, _ := fs.ReadFile(root, name)
	return string(data)
}

// number is 0 for a field that is absent or a word, such as "max".
func number(text string, field int) (n int64) {
	if fields := strings.Fields(text); field < len(fields) {
		n, _ = strconv.ParseInt(fields[field], 10, 64)
	}
	return n
}

// properties keeps the first value of each "key: value" line.
func properties(root fs.FS, name string) map[string]string {
	values := map[string]string{}
	for line := range strings.Lines(text(root, name)) {
		key, value, _ := strings.Cut(line, ":")
		key = strings.TrimSpace(key)
		values[key] = cmp.Or(values[key], strings.TrimSpace(value))
	}
	return values
}
