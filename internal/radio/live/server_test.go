package live

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"pdtdesk/internal/radio/live/livetest"
)

// pairs is an endless source in which I is even and Q is I + 1, however it is cut up.
func pairs() livetest.Func {
	var count byte
	return func(cu8 []byte) {
		for i := range cu8 {
			cu8[i] = count
			count++
		}
	}
}

func wantPaired(t *testing.T, cu8 []byte) {
	t.Helper()
	for i := 0; i < len(cu8); i += 2 {
		if cu8[i]%2 != 0 || cu8[i+1] != cu8[i]+1 {
			t.Fatalf("sample %d is %d, %d: I and Q have slipped", i/2, cu8[i], cu8[i+1])
		}
	}
}

func liveServer(t *testing.T) *livetest.Server {
	return livetest.NewServer(t, livetest.Config{Source: pairs(), Rate: usual.Rate, ChunkBytes: 1024})
}

func awaitValues(t *testing.T, server *livetest.Server, opcode byte, want ...uint32) {
	t.Helper()
	eventually(t, "commands", func() bool { return len(server.Values(opcode)) >= len(want) })
	if got := server.Values(opcode); !slices.Equal(got, want) {
		t.Errorf("opcode %d came with %v, want %v", opcode, got, want)
	}
}

func TestServerReceivesTheSettings(t *testing.T) {
	server := liveServer(t)
	stream := open(t, server.URL(), Settings{CentreHz: 383_006_250, Rate: 2.4e6, GainDB: new(29.7), PPM: -3, BiasTee: true}, quick)
	if status, want := stream.Status(), "rtl_tcp "+server.URL()[len("rtl_tcp://"):]+", R820T"; !status.Connected || status.Hardware != want {
		t.Errorf("status %+v", status)
	}
	_ = stream.Close()
	awaitValues(t, server, livetest.SetBiasTee, 1, 0)
	var got [][2]uint32
	for _, command := range server.Commands() {
		got = append(got, [2]uint32{uint32(command.Opcode), command.Value})
	}
	want := [][2]uint32{{2, 2_400_000}, {5, 0xFFFFFFFD}, {1, 383_006_250}, {8, 0}, {3, 1}, {4, 297}, {14, 1}, {14, 0}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestServerBiasTeeIsLeftAloneUnasked(t *testing.T) {
	server := liveServer(t)
	_ = open(t, server.URL(), usual, quick).Close()
	// The server takes a second client only when it has heard all of the first.
	open(t, server.URL(), usual, quick)
	awaitValues(t, server, livetest.SetManualGain, 0, 0)
	awaitValues(t, server, livetest.SetBiasTee)
}

func TestOpeningWhatIsNoServer(t *testing.T) {
	dead := liveServer(t)
	dead.Stop()
	_, err := Open(dead.URL(), usual)
	wantFault(t, err, ErrConnection, "refused")

	web := livetest.NewServer(t, livetest.Config{Greeting: []byte("HTTP/1.1 400 Bad Request\r\n")})
	_, err = OpenWith(web.URL(), usual, quick)
	wantFault(t, err, ErrNotRTLTCP, "is not an rtl_tcp server")

	mute := livetest.NewServer(t, livetest.Config{Greeting: []byte{}})
	_, err = OpenWith(mute.URL(), usual, Timing{Connect: 500 * time.Millisecond})
	wantFault(t, err, ErrNotRTLTCP, "no rtl_tcp greeting")

	_, err = Open(web.URL(), Settings{CentreHz: 383e6, Rate: 48000})
	wantFault(t, err, ErrSettings, "48000")
}

func TestFastServerIsSlowedAndReadToItsEnd(t *testing.T) {
	sent := make([]byte, 3_000_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(sent)
	server := livetest.NewServer(t, livetest.Config{Source: bytes.NewReader(sent), ChunkBytes: 4099})
	timing := quick
	timing.Buffer = 2 * time.Second
	stream := open(t, server.URL(), usual, timing)
	eventually(t, "a full ring", func() bool {
		stored, _ := stream.ring.counts()
		return stored >= 500_000
	})
	var got []byte
	for len(got) < len(sent) {
		cu8, lost := next(t, stream)
		if lost != 0 {
			t.Fatalf("lost %d samples after %d bytes", lost, len(got))
		}
		got = append(got, cu8...)
	}
	if !bytes.Equal(got, sent) {
		t.Error("the samples differ from those sent")
	}
	awaitTrouble(t, stream, ErrConnection)
	if n, lost, err := stream.Read(make([]complex64, 8)); n != 0 || lost != 0 || err != nil {
		t.Errorf("after the end, Read = %d, %d, %v", n, lost, err)
	}
}

func TestOverflowAtLivePaceIsCounted(t *testing.T) {
	server := livetest.NewServer(t, livetest.Config{Source: pairs(), Rate: usual.Rate, ChunkBytes: 333})
	timing := quick
	timing.Buffer = 40 * time.Millisecond
	// A stream at ten times the server's rate cannot take it for a replay, however the two are scheduled.
	stream := open(t, server.URL(), Settings{CentreHz: 383e6, Rate: 10 * usual.Rate}, timing)
	eventually(t, "overflow", func() bool { return stream.Status().Lost > 0 })
	server.Stop()
	awaitTrouble(t, stream, ErrConnection)
	cu8, lost := next(t, stream)
	wantPaired(t, cu8)
	if status := stream.Status(); lost != status.Lost || cu8[0] != byte(2*lost) {
		t.Errorf("byte %d follows %d lost samples, with status %+v", cu8[0], lost, status)
	}
}

func TestDeadServerResumesWithItsSettings(t *testing.T) {
	server := liveServer(t)
	began := time.Now()
	stream := open(t, server.URL(), Settings{CentreHz: 383e6, Rate: usual.Rate, BiasTee: true}, quick)
	awaitValues(t, server, livetest.SetBiasTee, 1)
	server.Stop()
	awaitTrouble(t, stream, ErrConnection)
	eventually(t, "the last of the samples", func() bool {
		n, _, _ := stream.Read(make([]complex64, 1<<16))
		return n == 0
	})
	const outage = 200 * time.Millisecond
	time.Sleep(outage)
	server.Start()

	cu8, lost := next(t, stream)
	wantPaired(t, cu8)
	if reached := float64(lost+int64(len(cu8)/2)) / usual.Rate; reached < outage.Seconds()/4 || reached > time.Since(began).Seconds()+0.1 {
		t.Errorf("stream time is %.3f s after %v", reached, time.Since(began))
	}
	if status := stream.Status(); !status.Connected || status.Trouble != nil || status.Outages != 1 || status.Lost != 0 {
		t.Errorf("status %+v", status)
	}
	awaitValues(t, server, livetest.SetCentre, 383e6, 383e6)
	awaitValues(t, server, livetest.SetBiasTee, 1, 1)
}

func TestSilentServerIsOneOutage(t *testing.T) {
	server := liveServer(t)
	server.SetSilent(true)
	timing := quick
	timing.Silence = 100 * time.Millisecond
	stream := open(t, server.URL(), usual, timing)
	awaitTrouble(t, stream, ErrSilent)
	eventually(t, "more attempts", func() bool { return len(server.Values(livetest.SetCentre)) >= 3 })
	if status := stream.Status(); status.Connected || status.Outages != 1 {
		t.Errorf("status %+v", status)
	}
	server.SetSilent(false)
	cu8 := afterGap(t, stream)
	wantPaired(t, cu8)
}

func TestHalfASampleDoesNotOutliveItsConnection(t *testing.T) {
	source, feed := io.Pipe()
	server := livetest.NewServer(t, livetest.Config{Source: source})
	defer feed.Close()
	stream := open(t, server.URL(), usual, quick)
	_, _ = feed.Write([]byte{0, 1, 2})
	next(t, stream)
	server.Drop()
	awaitTrouble(t, stream, ErrConnection)
	go func() { _, _ = io.Copy(feed, pairs()) }()
	cu8, _ := next(t, stream)
	wantPaired(t, cu8)
}

func TestCloseEndsEverything(t *testing.T) {
	for name, config := range map[string]livetest.Config{"silent": {}, "held back": {Source: pairs()}} {
		t.Run(name, func(t *testing.T) {
			timing := quick
			timing.Buffer = 100 * time.Millisecond
			stream := open(t, livetest.NewServer(t, config).URL(), usual, timing)
			time.AfterFunc(20*time.Millisecond, func() { _ = stream.Close() })
			eventually(t, "the end", func() bool {
				_, _, err := stream.Read(make([]complex64, 1))
				return errors.Is(err, io.EOF)
			})
			_ = stream.Close()
			if status := stream.Status(); status.Connected || status.Outages != 0 {
				t.Errorf("status %+v", status)
			}
		})
	}
}

func TestSamplePathDoesNotAllocate(t *testing.T) {
	timing := quick
	timing.Buffer = 100 * time.Millisecond
	stream := open(t, livetest.NewServer(t, livetest.Config{Source: pairs()}).URL(), usual, timing)
	iq := make([]complex64, 4096)
	if allocations := testing.AllocsPerRun(5, func() {
		for read := 0; read < 1_000_000; {
			n, _, _ := stream.Read(iq)
			read += n
		}
	}); allocations > 5 {
		t.Errorf("%v allocations for a million samples", allocations)
	}
}
