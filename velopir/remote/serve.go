package remote

import (
	"context"
	"crypto/tls"
	"errors"
	"log"
	"log/slog"
	"net"
	"net/http"
	"regexp"
	"strings"
	"sync"
	"time"
)

const idleTimeout = time.Minute

// Serve is for a program with no http.Server of its own. It answers at the root of
// the listener, with TLS if there is a certificate, until ctx ends. Waiting requests
// are then refused, and running ones get Limits.Grace to finish. It closes the
// handler before it returns.
func (h *Handler) Serve(ctx context.Context, listener net.Listener, certificate *tls.Certificate) error {
	if certificate != nil {
		listener = tls.NewListener(listener, &tls.Config{Certificates: []tls.Certificate{*certificate}, MinVersion: tls.VersionTLS12})
	}
	requests, cancelRequests := context.WithCancel(context.WithoutCancel(ctx))
	defer cancelRequests()
	var connections sync.WaitGroup
	root := http.NewServeMux()
	root.Handle("/v1/{route}", h)
	server := &http.Server{
		Handler: root, ErrorLog: log.New(withoutAddresses{h.log}, "", 0), MaxHeaderBytes: maxHeaderBytes,
		ReadTimeout: h.patience, WriteTimeout: h.patience, IdleTimeout: idleTimeout,
		BaseContext: func(net.Listener) context.Context { return requests },
		ConnState: func(_ net.Conn, state http.ConnState) {
			switch state {
			case http.StateNew:
				connections.Add(1)
			case http.StateClosed:
				connections.Done()
			}
		},
	}
	stop := sync.OnceFunc(func() {
		h.queue.stop()
		grace, cancel := context.WithTimeout(requests, h.limits.Grace)
		defer cancel()
		if server.Shutdown(grace) != nil {
			cancelRequests()
			_ = server.Close() // it only repeats the listener's error
		}
	})
	defer context.AfterFunc(ctx, stop)()

	err := server.Serve(listener)
	if errors.Is(err, http.ErrServerClosed) {
		err = nil
	}
	stop() // waits for the call that ctx started
	connections.Wait()
	return errors.Join(err, h.Close())
}

var address = regexp.MustCompile(`(\d+(\.\d+){3}|\[[^\]\s]*:[^\]\s]*\]):\d+`)

// withoutAddresses keeps clients' addresses out of what net/http logs.
type withoutAddresses struct{ log *slog.Logger }

func (w withoutAddresses) Write(line []byte) (int, error) {
	w.log.Warn("a connection failed", "error", address.ReplaceAllString(strings.TrimSpace(string(line)), "(address)"))
	return len(line), nil
}
