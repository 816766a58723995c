package remote

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.org/velopir/velopir"
)

// occupied starts a server whose only worker is taken until free is called.
func occupied(t *testing.T, limits Limits) (f *fixture, free func()) {
	t.Helper()
	limits.Concurrency, limits.Queue = 1, 1
	f = startNames(t, velopir.Direct, limits)
	f.queue.places <- struct{}{}
	f.queue.workers <- struct{}{}
	free = sync.OnceFunc(func() {
		f.queue.workers.release()
		f.queue.places.release()
	})
	t.Cleanup(free)
	return f, free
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
	f.expectStatus(t, healthPath, nil, 200)
	f.expectStatus(t, readyPath, nil, 200)
	expectError(t, f.client(), queueFull)
	if logs := f.logs.String(); strings.Count(logs, "\n") != 1 || !strings.Contains(logs, `msg=overloaded reason="the queue is full"`) {
		t.Errorf("for two refusals the server logged %q, want one line", logs)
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

func TestAStalledBodyIsCutOff(t *testing.T) {
	f := newFixture(t, names("5"), velopir.Config{}, DefaultLimits())
	f.patience = 500 * time.Millisecond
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
	s.evaluation = velopir.Options{Parallelism: 1, Batch: 1, Progress: func(done, total int) {
		s.total.Store(int64(total))
		s.done.Store(int64(done))
		if !s.hurry.Load() {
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
	s.stop()
	if len(s.queue.places) > 0 || s.done.Load() == s.total.Load() {
		t.Errorf("Serve returned with %d requests held, after %d of %d bootstraps", len(s.queue.places), s.done.Load(), s.total.Load())
	}
	running.Wait()
}

func TestShutdownRefusesWaitingRequests(t *testing.T) {
	f, free := occupied(t, DefaultLimits())
	var waiting sync.WaitGroup
	waiting.Go(func() {
		defer free()
		expectError(t, f.client(), "shutting down")
	})
	f.awaitRequests(t, 2)
	f.stop()
	waiting.Wait()
}

func TestConnectionsThatSendNoBodyHoldNoPlace(t *testing.T) {
	for engine, stalled := range map[velopir.Engine]string{velopir.Direct: "POST " + queryPath, velopir.Gates: "PUT " + keysPath} {
		f := newFixture(t, names("5"), velopir.Config{Engine: engine}, DefaultLimits())
		f.patience = time.Hour
		f.start(t)
		const start = "VLPR"
		count := cap(f.queue.places) + 4
		for range count {
			conn := must(net.Dial("tcp", strings.TrimPrefix(f.url, "http://")))
			t.Cleanup(func() { _ = conn.Close() })
			fmt.Fprintf(conn, "%s HTTP/1.1\r\nHost: test\r\n%s: %064d\r\nContent-Length: 100\r\n\r\n%s", stalled, keyHeader, 0, start)
		}
		await(t, "the server reads every body", func() bool { return int(f.arriving.Load()) == count*len(start) })
		expectValues(t, f.client(), velopir.ID("north"), "5")
	}
}

func TestArrivingBodiesAreBoundedByTheirBytes(t *testing.T) {
	f := startNames(t, velopir.Direct, DefaultLimits())
	const nearlyFull = leastArrivingBytes - 10
	f.arriving.Store(nearlyFull)
	expectError(t, f.client(), errNoRoomForBody.Error())
	f.arriving.Add(-nearlyFull)
	expectValues(t, f.client(), velopir.ID("north"), "5")
	if left := f.arriving.Load(); left != 0 {
		t.Errorf("%d bytes are still counted", left)
	}
}
