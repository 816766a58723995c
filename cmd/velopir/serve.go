package main

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"

	"github.com/spf13/cobra"

	"example.org/velopir/internal/transport"
)

const defaultAddress = "127.0.0.1:8470"

type serveCommand struct {
	console           *console
	table             tableFlags
	address           string
	certFile, keyFile string
	limits            transport.Limits
}

func newServeCommand(c *console) *cobra.Command {
	s := &serveCommand{console: c, address: defaultAddress, limits: transport.DefaultLimits()}
	cmd := &cobra.Command{
		Use:   "serve [--data FILE] [--listen HOST:PORT] [flags]",
		Short: "Answer private lookups over HTTP",
		Long: `Serve holds a table and answers 'velopir query'. With --key it matches identifiers;
otherwise boxes if the file has them, else points, else identifiers. It logs no
request. Ctrl-C or SIGTERM stops it once the running requests have finished.`,
		Example: `  velopir serve
  velopir serve --key place --engine gates
  velopir serve --data zipcodes.csv --key zip_code --value city
  velopir serve --data regions.geojson --value name --listen :8443 --tls-cert cert.pem --tls-key key.pem`,
		RunE: func(cmd *cobra.Command, _ []string) error { return s.run(cmd) },
	}
	textFlag(cmd, &s.address, "listen", "listen on `HOST:PORT`; port 0 picks a free one")
	cmd.Flags().StringVar(&s.certFile, "tls-cert", "", "serve HTTPS with the certificate chain in this PEM `FILE`")
	cmd.Flags().StringVar(&s.keyFile, "tls-key", "", "the PEM `FILE` of the certificate's private key")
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
	certificate, err := s.certificate()
	if err != nil {
		return err
	}
	if _, _, err := net.SplitHostPort(s.address); err != nil {
		return fmt.Errorf("--listen %q is not HOST:PORT, such as %s", s.address, defaultAddress)
	}
	table, err := s.table.load(cmd, s.console, startStopwatch())
	if err != nil {
		return err
	}
	if s.table.forecast(s.console, table.server.Public()) > s.limits.Timeout {
		s.console.warn(fmt.Sprintf("that is longer than the %v after which a query is given up; raise --timeout", s.limits.Timeout))
	}
	ctx := cmd.Context()
	server, err := transport.NewServer(ctx, table.server, s.table.options, s.limits, s.console.err)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", s.address)
	if err != nil {
		return fmt.Errorf("%w; --listen chooses another address", err)
	}
	s.announce(listener.Addr(), certificate != nil)
	said := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		defer close(said)
		s.console.info("stopping", fmt.Sprintf("running requests have %v to finish", s.limits.Grace))
	})
	err = server.Serve(ctx, listener, certificate)
	if !cancel() {
		<-said
	}
	return err
}

func (s *serveCommand) certificate() (*tls.Certificate, error) {
	if s.certFile == "" && s.keyFile == "" {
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
