package main

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"os/signal"
	"syscall"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"example.org/velopir/velopir/remote"
)

const defaultAddress = "127.0.0.1:8470"

type serveCommand struct {
	console           *console
	table             tableFlags
	address           string
	certFile, keyFile string
	tokenFile         string
	metricsAddress    string
	logFormat         logFormat
	limits            remote.Limits
	terms             string // of the first table; see keepTerms
}

func newServeCommand(c *console) *cobra.Command {
	s := &serveCommand{console: c, address: defaultAddress, logFormat: textLog, limits: remote.DefaultLimits()}
	cmd := &cobra.Command{
		Use:   "serve [--data FILE] [--listen HOST:PORT] [flags]",
		Short: "Answer private lookups over HTTP",
		Long: `Serve holds a table and answers 'velopir query'. With --key it matches identifiers;
otherwise polygons or boxes if the file has them, else points, else identifiers. It
logs no request. SIGHUP reads the table again. Ctrl-C or SIGTERM stops it once the
running requests have finished.`,
		Example: `  velopir serve
  velopir serve --key place --engine gates
  velopir serve --data zipcodes.csv --key zip_code --value city
  velopir serve --data regions.geojson --value name --listen :8443 --tls-cert cert.pem --tls-key key.pem`,
		RunE: func(cmd *cobra.Command, _ []string) error { return s.run(cmd) },
	}
	textFlag(cmd, &s.address, "listen", "listen on `HOST:PORT`; port 0 picks a free one")
	cmd.Flags().StringVar(&s.certFile, "tls-cert", "", "serve HTTPS with the certificate chain in this PEM `FILE`")
	cmd.Flags().StringVar(&s.keyFile, "tls-key", "", "the PEM `FILE` of the certificate's private key")
	cmd.Flags().StringVar(&s.tokenFile, "token-file", "", "answer only clients that send the bearer token in this `FILE`")
	textFlag(cmd, &s.metricsAddress, "metrics-listen", "serve Prometheus metrics at /metrics on `HOST:PORT`")
	choiceFlag(cmd, &s.logFormat, "log-format", "how reloads, overload and faults are logged", textLog, jsonLog)
	s.table.register(cmd)
	numberFlag(cmd, &s.limits.Concurrency, "concurrency", "requests worked on at once", 1, 1<<10)
	numberFlag(cmd, &s.limits.Queue, "queue", "requests that may wait; further ones get 503", 0, 1<<16)
	numberFlag(cmd, &s.limits.Keys, "max-keys", "gates clients whose keys are held", 1, 1<<16)
	cmd.Flags().DurationVar(&s.limits.Timeout, "timeout", s.limits.Timeout, "the longest that a request may wait and run")
	cmd.Flags().DurationVar(&s.limits.Grace, "grace", s.limits.Grace, "how long running requests may go on at shutdown")
	return cmd
}

func (s *serveCommand) run(cmd *cobra.Command) error {
	if s.limits.Timeout <= 0 || s.limits.Grace < 0 {
		return errors.New("--timeout must be positive, and --grace not negative")
	}
	certificate, err := s.certificate(cmd)
	if err != nil {
		return err
	}
	token, err := readToken(cmd, s.tokenFile)
	if err != nil {
		return err
	}
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)
	defer signal.Stop(hangUps)

	// The ports come first: a busy one is then noticed before a long load, and health
	// checks are answered during it.
	listener, err := listen("listen", s.address)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()
	log, registry := s.newLog(), prometheus.NewRegistry()
	handler, err := remote.NewHandler(remote.Table{}, remote.HandlerOptions{
		Limits: s.limits, Evaluation: s.table.options, Token: token, Log: log, Metrics: registry,
	})
	if err != nil {
		return err
	}
	stopMetrics, err := s.serveMetrics(registry)
	if err != nil {
		return err
	}
	defer stopMetrics()

	tasks, ctx := errgroup.WithContext(cmd.Context())
	cmd.SetContext(ctx) // so that a load ends with the server
	tasks.Go(func() error { return handler.Serve(ctx, listener, certificate) })
	tasks.Go(func() error {
		if err := s.load(cmd, handler); err != nil {
			return err
		}
		s.announce(listener.Addr(), certificate != nil)
		s.reloadOnHangUp(cmd, handler, hangUps)
		s.console.info("stopping", fmt.Sprintf("running requests have %v to finish", s.limits.Grace))
		return nil
	})
	return tasks.Wait()
}

func listen(flag, address string) (net.Listener, error) {
	if _, _, err := net.SplitHostPort(address); err != nil {
		return nil, fmt.Errorf("--%s %q is not HOST:PORT, such as %s", flag, address, defaultAddress)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; --%s chooses another address", err, flag)
	}
	return listener, nil
}

func (s *serveCommand) certificate(cmd *cobra.Command) (*tls.Certificate, error) {
	if s.certFile == "" && s.keyFile == "" {
		if cmd.Flags().Changed("tls-cert") || cmd.Flags().Changed("tls-key") { // as unset shell variables give
			s.console.warn("--tls-cert and --tls-key are empty, so this server speaks plain HTTP, without TLS")
		}
		return nil, nil
	}
	if s.certFile == "" || s.keyFile == "" {
		return nil, errors.New("give both --tls-cert and --tls-key")
	}
	certificate, err := tls.LoadX509KeyPair(s.certFile, s.keyFile)
	if err != nil {
		return nil, fmt.Errorf("--tls-cert and --tls-key: %w", err)
	}
	return &certificate, nil
}

func (s *serveCommand) announce(address net.Addr, secure bool) {
	scheme := "https"
	if !secure {
		scheme = "http"
		if tcp, ok := address.(*net.TCPAddr); ok && !tcp.IP.IsLoopback() {
			s.console.warn("without --tls-cert, whoever is on the path can alter answers or pose as this server")
		}
	}
	s.console.say("listening", scheme+"://"+address.String())
}
