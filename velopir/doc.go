// Package velopir is location-based private information retrieval over TFHE. A
// client sends an encrypted position or identifier, and the server returns the
// matching value of its table without learning which.
//
// A lookup takes these steps, whichever engine runs it:
//
//	server, err := NewServer(table, config)
//	client, err := NewClient(server.Public())
//	session, err := server.Open(ctx, client.EvaluationKey(), client.PublicKey())
//	query, err := client.Query(At(lat, lon))
//	reply, stats, err := session.Evaluate(ctx, query, Options{})
//	answer, err := client.Decrypt(query, reply)
//
// Everything that passes between the parties can be marshalled. The server never
// sees the secret key.
package velopir
