package transport

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"regexp"
	"sync"
	"time"
)

const idleTimeout = time.Minute

// Serve answers on the listener, with TLS if there is a certificate, until ctx
// ends. Waiting requests are then refused, and running ones get Limits.Grace to
// finish. It can be called once, and releases every key before it returns.
func (s *Server) Serve(ctx context.Context, listener net.Listener, certificate *tls.Certificate) error {
	if certificate != nil {
		listener = tls.NewListener(listener, &tls.Config{Certificates: []tls.Certificate{*certificate}, MinVersion: tls.VersionTLS12})
	}
	requests, cancelRequests := context.WithCancel(context.WithoutCancel(ctx))
	defer cancelRequests()
	var connections sync.WaitGroup
	server := &http.Server{
		Handler: s.routes(), ErrorLog: s.log, MaxHeaderBytes: maxHeaderBytes,
		ReadTimeout: s.allowance, WriteTimeout: s.allowance, IdleTimeout: idleTimeout,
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
		close(s.queue.stopping)
		grace, cancel := context.WithTimeout(requests, s.limits.Grace)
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
	if s.shared != nil {
		err = errors.Join(err, s.shared.Close())
	}
	return errors.Join(err, s.keys.close())
}

var address = regexp.MustCompile(`(\d+(\.\d+){3}|\[[^\]\s]*:[^\]\s]*\]):\d+`)

// withoutAddresses keeps clients' addresses out of what net/http logs.
type withoutAddresses struct{ io.Writer }

func (w withoutAddresses) Write(line []byte) (int, error) {
	_, err := w.Writer.Write(address.ReplaceAll(line, []byte("(address)")))
	return len(line), err
}
