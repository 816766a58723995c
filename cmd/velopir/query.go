package main

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/spf13/cobra"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/internal/transport"
	"example.org/velopir/velopir"
)

type queryCommand struct {
	console                 *console
	question                questionFlags
	server, caFile, keyFile string
	retries                 int
	timeout                 time.Duration
}

func newQueryCommand(c *console) *cobra.Command {
	q := &queryCommand{console: c, retries: 5, timeout: 15 * time.Minute}
	cmd := &cobra.Command{
		Use:   "query --server URL (--at LAT,LON | --id TEXT) [flags]",
		Short: "Make a private lookup on a server",
		Long: `Query asks a 'velopir serve' without telling it what is looked up. The server
chooses the engine and the parameters. The secret key never leaves this machine;
for the gates engine it is kept in a file, so that its evaluation key is sent once.

` + exitHelp,
		Example: `  velopir query --server http://` + defaultAddress + ` --at 37.5665,126.978
  velopir query --server https://places.example.org:8443 --ca-file ca.pem --id 00501 --json`,
		RunE: func(cmd *cobra.Command, _ []string) error { return q.run(cmd.Context()) },
	}
	textFlag(cmd, &q.server, "server", "the server's `URL`", "http://"+defaultAddress)
	q.question.register(cmd)
	cmd.Flags().StringVar(&q.caFile, "ca-file", "", "trust the certificates in this PEM `FILE`, in place of the system's")
	cmd.Flags().StringVar(&q.keyFile, "key-file", "", "the `FILE` of the secret key for gates, made if absent (default: one for each server, in the user's configuration folder)")
	numberFlag(cmd, &q.retries, "retries", "how often to try a busy server again", 0, 1000)
	cmd.Flags().DurationVar(&q.timeout, "timeout", q.timeout, "the longest that the whole lookup may take")
	return cmd
}

func (q *queryCommand) run(ctx context.Context) error {
	target, err := q.question.target()
	if err != nil {
		return err
	}
	if q.timeout <= 0 {
		return errors.New("--timeout must be positive")
	}
	client, err := q.connect()
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, q.timeout)
	defer cancel()
	watch := startStopwatch()
	result, err := client.Lookup(ctx, target)
	if err != nil {
		return q.advise(ctx, err)
	}
	watch.laps = []lap{{"round_trip", result.RoundTrip}}
	watch.lap("total")
	o, err := newOutcome(result.Public, result.Answer, result.KeyBytes)
	if err != nil {
		return err
	}
	return o.print(q.console, watch, q.question.json)
}

func (q *queryCommand) connect() (client *transport.Client, err error) {
	if q.server == "" {
		return nil, errors.New("name the server, as in --server http://" + defaultAddress)
	}
	options := transport.ClientOptions{
		Retries:   q.retries,
		Notify:    func(message string) { q.console.info("note", message) },
		NewClient: func(public velopir.Public) (*velopir.Client, error) { return q.meetTable(client.URL(), public) },
	}
	if q.caFile != "" {
		certificates, err := readSmallFile(q.caFile)
		if err != nil {
			return nil, fmt.Errorf("--ca-file: %w", err)
		}
		if options.RootCAs = x509.NewCertPool(); !options.RootCAs.AppendCertsFromPEM(certificates) {
			return nil, fmt.Errorf("--ca-file: %s holds no PEM certificate", q.caFile)
		}
	}
	return transport.NewClient(q.server, options)
}

// meetTable says what the server holds, and returns the party that asks it.
func (q *queryCommand) meetTable(url string, public velopir.Public) (*velopir.Client, error) {
	c := q.console
	c.info("server", url)
	c.info("mode", describeMode(public.Mode))
	c.info("rows", fmt.Sprintf("%s (overlap rule %s)", numeral.Count(public.Rows), public.Overlap))
	if public.Mode != velopir.IdM {
		c.info("resolution", describeResolution(public.LocationBits))
	}
	c.info("engine", fmt.Sprintf("%s, %s parameters", public.Engine, public.Params))
	switch {
	case public.Mode == velopir.IdM && !q.question.byID():
		return nil, errors.New("this server matches identifiers; use --id")
	case public.Mode != velopir.IdM && q.question.byID():
		return nil, errors.New("this server matches positions; use --at, or start it with --key")
	case public.Engine != velopir.Gates:
		return velopir.NewClient(public)
	}
	bootstraps := estimateBootstraps(public, velopir.CircuitPaper) // a server does not tell its circuit
	if modelled := time.Duration(bootstraps) * assumedBootstrap; modelled >= longRun {
		c.warn(fmt.Sprintf("the server runs about %s bootstraps, or fewer with the lean circuit: %s divided among its threads, at an assumed %v each",
			numeral.Count(bootstraps), numeral.Duration(modelled), assumedBootstrap))
	}
	path := q.keyFile
	if path == "" {
		var err error
		if path, err = defaultKeyFile(url, public.Params); err != nil {
			return nil, err
		}
	}
	c.info("key file", path)
	return clientWithKeyFile(public, path)
}

func (q *queryCommand) advise(ctx context.Context, err error) error {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return fmt.Errorf("no answer within %v; --timeout allows longer", q.timeout)
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok && q.caFile == "" {
		return fmt.Errorf("%w; --ca-file names a certificate to trust", err)
	}
	if failed, ok := errors.AsType[*net.OpError](err); ok && failed.Op == "dial" {
		return fmt.Errorf("cannot reach the server: %w", failed)
	}
	return err
}
