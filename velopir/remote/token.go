package remote

import (
	"fmt"
	"strings"
)

const maxTokenBytes = 4096 // well within the limit on a request's headers

// checkToken refuses what would not arrive as it was given, such as a file's text with
// its last newline. A server with that token would refuse every client.
func checkToken(token string) error {
	if len(token) > maxTokenBytes || strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return fmt.Errorf("the token must be one word of at most %d printable ASCII characters", maxTokenBytes)
	}
	return nil
}
