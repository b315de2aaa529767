package class

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"pdtdesk/app/internal/class/wire"
	"pdtdesk/internal/sim/scenario"
	"pdtdesk/internal/stack/beidou"
	"pdtdesk/internal/stack/pdt/station"
)

func TestTwoHostsCarryCallsMessagesAndRoaming(t *testing.T) {
	t.Parallel()
	capture, err := os.Create(filepath.Join(t.TempDir(), "link.pcap"))
	if err != nil {
		t.Fatal(err)
	}
	defer capture.Close()
	west, east := hold(t, Config{Capture: capture}), hold(t, Config{Roster: scenario.Roster{Prefix: 329}})
	if err := east.Link(west.Status().Listening, west.Status().Code); !errors.Is(err, wire.ErrCode) {
		t.Errorf("with the trainees' code: %v", err)
	}
	if err := hold(t, Config{}).Link(west.Status().Listening, west.Status().LinkCode); err == nil || !strings.Contains(err.Error(), "same prefix") {
		t.Errorf("with the same prefix: %v", err)
	}
	if err := east.Link(west.Status().Listening, Spaced(west.Status().LinkCode)); err != nil {
		t.Fatal(err)
	}
	wei, dong, rover := join(t, west.invitation("")), join(t, east.invitation("")), join(t, west.invitation("漫游者"))
	wei.ready().write(dong.ready(), "跨区消息")
	wei.ready().do(scenario.Step{Do: "call", To: dong.number()})
	wei.do(scenario.Step{Do: "talk", Seconds: 3 * time.Second})
	dong.await(station.Heard, "")
	dong.await(station.Ended, "")
	a, b := &port{t: t, lesson: wei.Lesson()}, &port{t: t, lesson: dong.Lesson()}
	if a.send(b.card(), "跨区北斗"); await[*beidou.Delivery](b, a).Text != "跨区北斗" {
		t.Error("another text came by BeiDou")
	}

	rover.ready().Roam(true)
	eventually(t, "the radio has roamed", func() bool { return rover.Attendance().Visiting })
	wei.ready().write(rover.ready(), "你在哪里")
	rover.ready().write(dong.ready(), "我在你这里")
	if at, home := east.seatStatus(rover.number()), west.seatStatus(rover.number()); !at.Here || at.Name != "漫游者" || home.Parting != Roamed {
		t.Errorf("visiting as %+v, and at home %+v", at, home)
	}

	// The link comes back by itself after a new lesson, and the visitor has gone home.
	if err := west.Teach(""); err != nil {
		t.Fatal(err)
	}
	eventually(t, "all are back", func() bool {
		return west.Status().Peer.Prefix == 329 && west.seatStatus(rover.number()).Here && rover.Attendance().Peer == 329 && !rover.Attendance().Visiting
	})
	dong.ready().write(rover.ready(), "回家了吗")
	checkRTP(t, capture.Name())
}

// checkRTP has tshark find the stream by its own heuristics.
func checkRTP(t *testing.T, path string) {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "tshark", "-r", path, "--enable-heuristic", "rtp_udp", "-T", "fields",
		"-e", "rtp.version", "-e", "rtp.p_type", "-e", "rtp.marker", "-e", "rtp.ssrc", "-e", "rtp.seq", "-e", "rtp.timestamp", "-e", "_ws.malformed").Output()
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(lines) < 10 {
		t.Fatalf("tshark: %v: %s", err, out)
	}
	var lastSequence, lastTime uint64
	for i, line := range lines {
		fields := strings.Fields(line)
		if len(fields) != 6 || fields[0] != "2" || fields[1] != "96" {
			t.Fatalf("packet %d is not RTP: %q", i, line)
		}
		sequence, _ := strconv.ParseUint(fields[4], 10, 16)
		timestamp, _ := strconv.ParseUint(fields[5], 10, 32)
		if first := fields[2] == "1" || fields[2] == "True"; i == 0 && !first || !first && (sequence != lastSequence+1 || uint32(timestamp-lastTime) != 480) {
			t.Errorf("packet %d: %q", i, line)
		}
		lastSequence, lastTime = sequence, timestamp
	}
}
