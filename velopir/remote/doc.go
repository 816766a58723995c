// Package remote puts the two parties of a private lookup on either side of HTTP.
// docs/http.md describes the routes.
//
// A [Handler] serves one table under any path. A request passes these steps:
//
//  1. Its route and its bearer token are checked (routes.go).
//  2. It gets the table in a format that its client reads (table.go).
//  3. Its body arrives (body.go). Only then does it take a place in the queue.
//  4. It waits for a worker (queue.go), and under the gates engine for room for
//     its keys (keystore.go). The worker computes the reply (answer.go).
//
// A [Client] fetches the table's public parameters once, and then makes each
// lookup with one call. It waits for a busy or restarting server, follows a changed
// table, and makes the same requests whatever the question and the answer.
package remote
