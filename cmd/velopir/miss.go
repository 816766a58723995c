package main

import (
	"context"
	"strings"
	"unicode"

	"example.org/velopir/datasets/userfile"
)

// explainMiss says which flags would have found an identifier. Only lookup can tell,
// since it holds both the question and the file.
func (t *loadedTable) explainMiss(ctx context.Context, c *console, id string) {
	if t.file == nil || id == "" || c.quiet {
		return
	}
	miss, err := untilDone(ctx, func() (userfile.NearMiss, error) {
		miss, _ := t.file.NearMiss(id)
		return miss, nil
	})
	var flags []string
	if miss.Key != "" {
		flags = append(flags, "--key "+shellWord(miss.Key))
	}
	if miss.Loose {
		flags = append(flags, "--match loose")
	}
	if err == nil && len(flags) > 0 {
		c.info("hint", strings.Join(flags, " ")+" would find it")
	}
}

// shellWord quotes text so that it can be pasted into a command.
func shellWord(text string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.", r)
	}
	if !strings.ContainsFunc(text, special) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
