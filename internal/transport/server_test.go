package transport

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/velopir/internal/fhe/wire"
	"example.org/velopir/velopir"
)

func TestBothEnginesAnswerAndLogNothing(t *testing.T) {
	for _, engine := range []velopir.Engine{velopir.Direct, velopir.Gates} {
		f := startNames(t, engine, DefaultLimits())
		c := f.client()
		first := expectValues(t, c, velopir.ID("North"), "5")
		second := expectValues(t, c, velopir.ID("south"), "0")
		expectValues(t, c, velopir.ID("east"))
		if want := f.sizes.EvaluationKey + f.sizes.PublicKey; first.KeyBytes != want || second.KeyBytes != 0 {
			t.Errorf("%s: sent %d and then %d bytes of keys, want %d and 0", engine, first.KeyBytes, second.KeyBytes, want)
		}
		if f.stop(); f.logs.Len() > 0 || len(f.keys.held) > 0 {
			t.Errorf("%s: the server logged %q and kept %d keys", engine, f.logs.String(), len(f.keys.held))
		}
	}
}

func changed(data []byte, change func(*wire.Message)) io.Reader {
	var m wire.Message
	if err := m.Decode(data, wire.Query); err != nil {
		panic(err)
	}
	change(&m)
	return bytes.NewReader(must(m.Encode()))
}

func TestBadRequestsAreRefusedWithTheirCause(t *testing.T) {
	direct, gates := startNames(t, velopir.Direct, DefaultLimits()), startNames(t, velopir.Gates, DefaultLimits())
	query, stale := direct.query(), newFixture(t, names("6"), velopir.Config{}, DefaultLimits()).query()
	corrupt := slices.Clone(query)
	corrupt[200]++
	post := func(body io.Reader) response { return direct.send(http.MethodPost, queryPath, nil, body) }
	named := func() http.Header { return http.Header{keyHeader: {strings.Repeat("ab", 32)}} }
	for _, c := range []struct {
		got    response
		status int
		want   string
	}{
		{post(nil), 400, "truncated"},
		{post(bytes.NewReader(query[:1000])), 400, "truncated"},
		{post(bytes.NewReader(corrupt)), 400, "corrupt"},
		{post(strings.NewReader("lat=1&lon=2")), 400, "not in VeLoPIR's format"},
		{post(strings.NewReader("VLPR\x02\x00")), 400, "format version 2"},
		{post(changed(query, func(m *wire.Message) { m.Params = "paper" })), 400, "paper parameters"},
		{post(changed(query, func(m *wire.Message) { m.Parts[0].Bodies = nil })), 400, "this table needs"},
		{post(bytes.NewReader(stale)), 409, "another table"},
		{direct.send(http.MethodPost, queryPath, http.Header{tableHeader: {"old"}}, nil), 409, "another table"},
		{post(bytes.NewReader(append(slices.Clone(query), 0))), 413, "longer than"},
		{post(io.MultiReader(bytes.NewReader(query), strings.NewReader("of unannounced length"))), 413, "longer than"},
		{direct.send(http.MethodGet, queryPath, nil, nil), 405, ""},
		{direct.send(http.MethodPut, keysPath, named(), nil), 404, ""},
		{direct.send(http.MethodGet, healthPath, http.Header{"Padding": {strings.Repeat("x", 2*maxHeaderBytes)}}, nil), 431, ""},
		{gates.send(http.MethodPost, queryPath, nil, nil), 400, keyHeader},
		{gates.send(http.MethodPost, queryPath, named(), nil), 428, keysPath},
		{gates.send(http.MethodPut, keysPath, named(), bytes.NewReader(query)), 400, "another kind of message"},
		{direct.send(http.MethodGet, healthPath, nil, nil), 200, "ok"},
		{post(bytes.NewReader(query)), 200, "VLPR"},
	} {
		if c.got.status != c.status || !strings.Contains(c.got.body, c.want) {
			t.Errorf("got %d %.100q, want %d with %q", c.got.status, c.got.body, c.status, c.want)
		}
	}
	if direct.stop(); direct.logs.Len() > 0 {
		t.Errorf("the server logged %q", direct.logs.String())
	}
}

// occupied starts a server whose only worker is taken until free is called.
func occupied(t *testing.T, limits Limits) (f *fixture, free func()) {
	t.Helper()
	limits.Concurrency, limits.Queue = 1, 1
	f = startNames(t, velopir.Direct, limits)
	f.queue.places <- struct{}{}
	f.queue.workers <- struct{}{}
	return f, func() {
		f.queue.workers.release()
		f.queue.places.release()
	}
}

func (f *fixture) awaitRequests(t *testing.T, count int) {
	t.Helper()
	await(t, fmt.Sprint("the server holds ", count, " requests"), func() bool { return len(f.queue.places) == count })
}

func TestAFullQueueAnswers503AndStaysHealthy(t *testing.T) {
	f, free := occupied(t, DefaultLimits())
	var waiting sync.WaitGroup
	waiting.Go(func() { expectValues(t, f.client(), velopir.ID("north"), "5") })
	f.awaitRequests(t, 2)
	if got := f.send(http.MethodPost, queryPath, nil, bytes.NewReader(f.query())); got.status != 503 || got.header.Get("Retry-After") != "1" {
		t.Errorf("a third request got %+v", got)
	}
	if got := f.send(http.MethodGet, healthPath, nil, nil); got.status != 200 {
		t.Errorf("the health route gave %+v", got)
	}
	patient := must(NewClient(f.url, ClientOptions{Retries: 1}))
	patient.link.sleep = func(context.Context, time.Duration) error {
		free()
		waiting.Wait()
		return nil
	}
	expectValues(t, patient, velopir.ID("south"), "0")
}

func TestARequestTimesOut(t *testing.T) {
	limits := DefaultLimits()
	limits.Timeout = time.Millisecond
	f, _ := occupied(t, limits)
	expectError(t, f.client(), "504 Gateway Timeout: the request took longer than the server's limit of 1ms")
}

func TestAStalledBodyLosesItsPlace(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{}, DefaultLimits())
	f.allowance = 500 * time.Millisecond
	conn := must(net.Dial("tcp", strings.TrimPrefix(f.start(t).url, "http://")))
	defer func() { _ = conn.Close() }()
	fmt.Fprintf(conn, "POST %s HTTP/1.1\r\nHost: test\r\nContent-Length: 100\r\n\r\nVLPR", queryPath)
	_ = conn.SetReadDeadline(time.Now().Add(time.Minute))
	if status, err := bufio.NewReader(conn).ReadString('\n'); !strings.Contains(status, "408") {
		t.Errorf("got %q, %v; want 408", status, err)
	}
	f.awaitRequests(t, 0)
}

// slowGates is a gates server that takes 10 ms more for each of its many gates,
// until hurry is set.
type slowGates struct {
	*fixture
	done, total atomic.Int64
	hurry       atomic.Bool
}

func startSlowGates(t *testing.T, limits Limits, value string) *slowGates {
	t.Helper()
	s := &slowGates{fixture: newFixture(t, names(value), velopir.Config{Engine: velopir.Gates}, limits)}
	s.options = velopir.Options{Parallelism: 1, Batch: 1, Progress: func(done, total int) {
		s.total.Store(int64(total))
		if s.done.Store(int64(done)); !s.hurry.Load() {
			time.Sleep(10 * time.Millisecond)
		}
	}}
	s.start(t)
	return s
}

func (s *slowGates) awaitWork(t *testing.T) {
	t.Helper()
	await(t, "the evaluation has begun", func() bool { return s.done.Load() > 0 })
}

var longValue = strings.Repeat("9", 300)

func TestWorkStopsForAClientThatHasGone(t *testing.T) {
	s := startSlowGates(t, DefaultLimits(), longValue)
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	gone := make(chan error, 1)
	go func() {
		_, err := s.client().Lookup(ctx, velopir.ID("north"))
		gone <- err
	}()
	s.awaitWork(t)
	leave()
	s.awaitRequests(t, 0)
	if err := <-gone; !errors.Is(err, context.Canceled) || s.done.Load() == s.total.Load() {
		t.Errorf("the client got %v, and the server ran %d of %d bootstraps", err, s.done.Load(), s.total.Load())
	}
}

func TestShutdownFinishesRunningWork(t *testing.T) {
	limits := DefaultLimits()
	limits.Grace = time.Minute
	s := startSlowGates(t, limits, "1000000")
	var running sync.WaitGroup
	running.Go(func() { expectValues(t, s.client(), velopir.ID("north"), "1000000") })
	s.awaitWork(t)
	running.Go(s.stop)
	<-s.queue.stopping
	s.hurry.Store(true)
	running.Wait()
}

func TestShutdownEndsWorkAfterTheGrace(t *testing.T) {
	limits := DefaultLimits()
	limits.Grace = 0
	s := startSlowGates(t, limits, longValue)
	var running sync.WaitGroup
	running.Go(func() { expectError(t, s.client(), "") })
	s.awaitWork(t)
	if s.stop(); len(s.queue.places) > 0 || s.done.Load() == s.total.Load() {
		t.Errorf("Serve returned with %d requests held, after %d of %d bootstraps", len(s.queue.places), s.done.Load(), s.total.Load())
	}
	running.Wait()
}

func TestShutdownRefusesWaitingRequests(t *testing.T) {
	f, _ := occupied(t, DefaultLimits())
	var waiting sync.WaitGroup
	waiting.Go(func() { expectError(t, f.client(), "shutting down") })
	f.awaitRequests(t, 2)
	f.stop()
	waiting.Wait()
}

func TestLogsLeaveOutAddresses(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{}, DefaultLimits())
	f.log.Print("http: TLS handshake error from 192.0.2.7:50123: read tcp [2001:db8::1]:443->[fe80::2]:50123: reset")
	if want := "http: TLS handshake error from (address): read tcp (address)->(address): reset\n"; f.logs.String() != want {
		t.Errorf("got %q, want %q", f.logs.String(), want)
	}
}
