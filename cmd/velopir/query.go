package main

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.org/velopir/internal/numeral"
	"example.org/velopir/velopir"
	"example.org/velopir/velopir/remote"
)

type queryCommand struct {
	console                 *console
	question                questions
	server, caFile, keyFile string
	tokenFile               string
	options                 remote.ClientOptions
	timeout                 time.Duration
}

func newQueryCommand(c *console) *cobra.Command {
	q := &queryCommand{console: c, options: remote.ClientOptions{Retries: 5}, timeout: 15 * time.Minute}
	cmd := &cobra.Command{
		Use:   "query --server URL (--at LAT,LON | --id TEXT | --each FILE) [flags]",
		Short: "Make a private lookup on a server",
		Long: `Query asks a 'velopir serve' without telling it what is looked up. The server
chooses the engine and the parameters, unless --engine and --params pin them. The
secret key never leaves this machine; for the gates engine it is kept in a file, so
that its evaluation key is sent once.

` + exitHelp,
		Example: `  velopir query --server http://` + defaultAddress + ` --at 37.5665,126.978
  velopir query --server https://places.example.org:8443 --ca-file ca.pem --id 00501 --json
  velopir query --server http://` + defaultAddress + ` --engine tiles --each positions.txt > answers.csv`,
		RunE: func(cmd *cobra.Command, _ []string) error { return q.run(cmd) },
	}
	textFlag(cmd, &q.server, "server", "the server's `URL`", "http://"+defaultAddress)
	q.question.register(cmd)
	choiceFlag(cmd, &q.options.Engine, "engine", "refuse a server with another engine than", velopir.Engines()...)
	choiceFlag(cmd, &q.options.Params, "params", "refuse a server with other TFHE parameters than", velopir.ParamSets()...)
	cmd.Flags().StringVar(&q.tokenFile, "token-file", "", "send the bearer token in this `FILE`")
	cmd.Flags().StringVar(&q.caFile, "ca-file", "", "trust the certificates in this PEM `FILE`, in place of the system's")
	cmd.Flags().StringVar(&q.keyFile, "key-file", "", "the `FILE` of the secret key for gates, made if absent (default: one for each server, in the user's configuration folder)")
	numberFlag(cmd, &q.options.Retries, "retries", "how often to try again if the server is busy or refuses the connection", 0, 1000)
	cmd.Flags().DurationVar(&q.timeout, "timeout", q.timeout, "the longest that a whole lookup may take")
	return cmd
}

func (q *queryCommand) run(cmd *cobra.Command) error {
	ctx := cmd.Context()
	if err := q.question.read(ctx, q.console); err != nil {
		return err
	}
	if q.timeout <= 0 {
		return errors.New("--timeout must be positive")
	}
	client, err := q.connect(cmd)
	if err != nil {
		return err
	}
	if q.question.many() {
		return q.askEach(ctx, client)
	}
	watch := startStopwatch()
	o, err := q.ask(ctx, client, q.question.single, watch)
	if err != nil {
		return err
	}
	return o.print(q.console, watch, q.question.json)
}

// askEach fetches the table first, since its mode says how to read the lines.
func (q *queryCommand) askEach(ctx context.Context, client *remote.Client) error {
	fetching, cancel := context.WithTimeout(ctx, q.timeout)
	defer cancel()
	public, err := client.Public(fetching)
	if err != nil {
		return q.advise(fetching, err)
	}
	return q.question.askEach(q.console, public, func(target velopir.Target, watch *stopwatch) (*outcome, error) {
		return q.ask(ctx, client, target, watch)
	})
}

func (q *queryCommand) ask(ctx context.Context, client *remote.Client, target velopir.Target, watch *stopwatch) (*outcome, error) {
	ctx, cancel := context.WithTimeout(ctx, q.timeout)
	defer cancel()
	result, err := client.Lookup(ctx, target)
	if err != nil {
		return nil, q.advise(ctx, err)
	}
	watch.laps = []lap{{"round_trip", result.RoundTrip}}
	watch.lap("total")
	return newOutcome(result.Public, result.Answer, result.KeyBytes)
}

func (q *queryCommand) connect(cmd *cobra.Command) (client *remote.Client, err error) {
	if q.server == "" {
		return nil, errors.New("name the server, as in --server http://" + defaultAddress)
	}
	options := q.options
	options.Warn = q.console.warn
	options.Notify = func(message string) { q.console.info("note", message) }
	options.Inspect = func(public velopir.Public) error { return q.meetTable(client.URL(), public) }
	options.SecretKey = func(public velopir.Public) (*velopir.SecretKey, error) { return q.lastingKey(client.URL(), public) }
	if options.Token, err = readToken(cmd, q.tokenFile); err != nil {
		return nil, err
	}
	if options.HTTP, err = trusting(q.caFile); err != nil {
		return nil, fmt.Errorf("--ca-file: %w", err)
	}
	if client, err = remote.NewClient(q.server, options); err != nil {
		return nil, err
	}
	if q.caFile != "" && !strings.HasPrefix(client.URL(), "https:") {
		return nil, errors.New("a CA certificate needs an https:// URL")
	}
	return client, nil
}

// meetTable says what the server holds, and checks that the question suits it.
func (q *queryCommand) meetTable(url string, public velopir.Public) error {
	c := q.console
	c.info("server", url)
	describeTable(c, public)
	c.info("engine", fmt.Sprintf("%s, %s parameters", public.Engine, public.Params))
	switch {
	case public.Mode == velopir.IdM && q.question.at != "":
		return errors.New("this server matches identifiers; use --id")
	case public.Mode != velopir.IdM && q.question.byID():
		return errors.New("this server matches positions; use --at, or start it with --key")
	case !public.Engine.Bootstraps():
		return nil
	}
	bootstraps := estimateBootstraps(public, velopir.CircuitPaper) // a server does not tell its circuit
	if modelled := time.Duration(bootstraps) * assumedBootstrap; modelled >= longRun {
		c.warn(fmt.Sprintf("the server runs about %s bootstraps, or fewer with the lean circuit: %s divided among its threads, at an assumed %v each",
			numeral.Count(bootstraps), numeral.Duration(modelled), assumedBootstrap))
	}
	return nil
}

func (q *queryCommand) advise(ctx context.Context, err error) error {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return fmt.Errorf("no answer within %v; --timeout allows longer", q.timeout)
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok && q.caFile == "" {
		return fmt.Errorf("%w; --ca-file names a certificate to trust", err)
	}
	if refused, ok := errors.AsType[*remote.StatusError](err); ok && refused.Status == http.StatusUnauthorized {
		return fmt.Errorf("%w; --token-file names the file that holds it", err)
	}
	if failed, ok := errors.AsType[*net.OpError](err); ok && failed.Op == "dial" {
		return fmt.Errorf("cannot reach the server: %w", failed)
	}
	return err
}
