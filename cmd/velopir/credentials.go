package main

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// readToken returns "" only if --token-file was not given. An empty name or file is
// an error, because it would leave a server open that was meant to be closed.
func readToken(cmd *cobra.Command, path string) (string, error) {
	if !cmd.Flags().Changed("token-file") {
		return "", nil
	}
	if path == "" {
		return "", errors.New("--token-file is empty; leave it out to do without a token")
	}
	data, err := readSmallFile(path)
	if err != nil {
		return "", fmt.Errorf("--token-file: %w", err)
	}
	const byteOrderMark = "\ufeff"
	token := strings.TrimSpace(strings.TrimPrefix(string(data), byteOrderMark))
	if token == "" {
		return "", fmt.Errorf("--token-file: %s holds no token", path)
	}
	return token, nil
}

// trusting returns a client that trusts the certificates in a PEM file, or without
// one the system's.
func trusting(caFile string) (*http.Client, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if caFile != "" {
		certificates, err := readSmallFile(caFile)
		if err != nil {
			return nil, err
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(certificates) {
			return nil, fmt.Errorf("%s holds no PEM certificate", caFile)
		}
	}
	const connectTimeout = 10 * time.Second
	return &http.Client{Transport: &http.Transport{
		Proxy: http.ProxyFromEnvironment, DialContext: (&net.Dialer{Timeout: connectTimeout}).DialContext,
		TLSClientConfig: config, TLSHandshakeTimeout: connectTimeout,
	}}, nil
}
