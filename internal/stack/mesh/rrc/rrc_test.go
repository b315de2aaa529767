package rrc

import (
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/bits"
)

// drawing makes up a message, and beside it the same value as an Erlang term of the module's names.
type drawing struct {
	*rapid.T
	// addition follows each nodeSN of an address, for a module of a later version.
	addition string
}

func (d drawing) number(low, high int, into *int) int {
	*into = rapid.IntRange(low, high).Draw(d.T, "number")
	return *into
}

func (d drawing) flag(into *bool) bool {
	*into = rapid.Bool().Draw(d.T, "flag")
	return *into
}

func (d drawing) named(names string, into *int) string {
	return strings.Fields(names)[d.number(0, len(strings.Fields(names))-1, into)]
}

func (d drawing) serial(into *Serial) string {
	*into = Serial(rapid.Uint32().Draw(d.T, "serial"))
	return fmt.Sprintf("<<%d:32>>", uint32(*into))
}

func (d drawing) address(into *Serial) string {
	return record("nodeSN", d.serial(into), "added", d.addition)
}

// record leaves out the components whose term is empty.
func record(pairs ...any) string {
	var parts []string
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			parts = append(parts, fmt.Sprintf("'%s' => %v", pairs[i], pairs[i+1]))
		}
	}
	return "#{" + strings.Join(parts, ", ") + "}"
}

func optional[T any](d drawing, into **T, draw func(*T) any) any {
	if !d.flag(new(bool)) {
		return ""
	}
	*into = new(T)
	return draw(*into)
}

const bandwidths = "n6 n15 n25 n50 n75 n100"

func (d drawing) time(t *Time) any {
	return record("ssfnCycle", d.number(0, 65535, &t.Cycle), "ssfn", d.number(0, 10239, &t.Subframe))
}

func (d drawing) change(c *Change) any {
	return record("freqInfo", optional(d, &c.Frequency, func(v *int) any { return d.number(0, 65535, v) }),
		"bandwidthInfo", optional(d, &c.Bandwidth, func(v *int) any { return d.named(bandwidths, v) }),
		"physCellId", optional(d, &c.PCI, func(v *int) any { return d.number(0, 503, v) }), "activeTime", optional(d, &c.At, d.time))
}

func (d drawing) frames(frames *[MaxNodes]Frame) any {
	var all []string
	for i := range frames {
		all = append(all, record(
			"fixedOccupiedPerRadioFrame", optional(d, &frames[i].Fixed, func(f *Fixed) any {
				return record("metric", d.number(0, 255, &f.Metric), "nodeSN", d.serial(&f.Serial),
					"parameter", optional(d, &f.Rate, func(v *int) any { return record("dataArrivalRate", d.number(0, 65535, v)) }))
			}),
			"dynamicOccupiedPerRadioFrame", optional(d, &frames[i].Dynamic, func(c *Dynamic) any {
				return record("nodeId", d.number(0, 31, &c.Node), "conflictIndication", d.flag(&c.Conflict))
			})))
	}
	return "[" + strings.Join(all, ", ") + "]"
}

func (d drawing) term(message Message) string {
	c1 := func(name, inner string) string { return fmt.Sprintf("{c1, {%s, %s}}", name, inner) }
	critical := func(name, choice string) string { return c1(name, record("criticalExtensions", choice)) }
	access := func(a *Access, more ...any) string {
		return record(append(more, "accessingNodeAddress", d.address(&a.Accessing), "accessedNodeAddress", d.address(&a.Accessed))...)
	}
	sized := func(width int, into *int) string {
		return fmt.Sprintf("<<%d:%d>>", d.number(0, 1<<width-1, into), width)
	}
	switch m := message.(type) {
	case *MIB:
		return record("bandwidth", d.named(bandwidths, &m.Bandwidth), "systemFrameNumber", sized(10, &m.Frame), "transmissionMode", d.named("tm0 tm1 tm2 tm3", &m.Mode),
			"version", sized(3, &m.Version), "currentNodeId", d.number(0, 31, &m.Node), "totalNodeNum", d.number(1, 32, &m.Nodes),
			"antennaPortNum", d.named("ap1 ap2 ap4", &m.AntennaPorts), "txPower", d.number(-40, 50, &m.Power), "macI", sized(10, &m.MACI), "sonId", d.number(0, 7, &m.Identity))
	case *SIB1:
		m.Advert = rapid.SliceOfN(rapid.Byte(), 120*d.number(0, 2, new(int)), 400).Draw(d.T, "advert")
		return c1("sonsystemInformationBlockType1", record("messageSequenceNumber", d.number(0, 255, &m.Sequence),
			"messageSegmentType", map[bool]string{true: "lastSegment", false: "notLastSegment"}[d.flag(&m.Last)], "messageSegmentNumber", d.number(0, 63, &m.Segment),
			"nodeRouteInformation", record("nodeRouteInfo", fmt.Sprintf("<<16#0%x:%d>>", m.Advert, 8*len(m.Advert)))))
	case *SIB2:
		return c1("sonsystemInformationBlockType2", record("ssfnCycle", d.number(0, 65535, &m.Cycle), "currentNodeId", d.number(0, 31, &m.Node),
			"messageSequenceNumber", d.number(0, 255, &m.Sequence), "currentNodeLeaveIndication", d.flag(&m.Leaving),
			"subnetInfo", record("physCellId", d.number(0, 503, &m.Subnet.PCI), "subnetFreq", d.number(0, 65535, &m.Subnet.Frequency), "leaveTime", optional(d, &m.Subnet.LeaveAt, d.time)),
			"currentNodeAddress", d.address(&m.Own), "mainNodeAddress", d.address(&m.Master), "occupiedRadioFrameList", optional(d, &m.Frames, d.frames),
			"nonCriticalExtension", optional(d, &m.Added, func(a *Added) any {
				return record("son-Identity", d.number(0, 7, &a.Identity), "parameterChangeInfo", optional(d, &a.Change, d.change))
			})))
	case *Request:
		return critical("sonRrcConnectionRequest", "{sonrrcConnectionRequest, "+access(&m.Access, "pre-occupiedRF", d.number(0, 31, &m.Frame))+"}")
	case *Confirm:
		return critical("sonRrcConnectionConfirm", c1("rrcConnectionConfirm", access(&m.Access, "occupiedRF", d.number(0, 31, &m.Frame))))
	case *Reject:
		return critical("sonRrcConnectionReject", c1("rrcConnectionReject", access(&m.Access, "rejectCause", d.named("congestion spare7 spare6 spare5 spare4 spare3 spare2 spare1", &m.Cause))))
	}
	return critical("sonRrcConnectionReconfigurationRequest", "{rrcConnectionReconfigurationRequest, "+record("parameterChangeInfo", d.change(&message.(*Reconfigure).Change))+"}")
}

// erlang compiles a module, reads each of our encodings, and prints whether that is the value meant, and its own encoding of that.
const erlang = `ok = asn1ct:compile("SON-RRC-Definitions", [uper, maps]), {ok, Cases} = file:consult("cases"), M = 'SON-RRC-Definitions',
[begin {ok, Theirs} = M:encode(Type, Value), io:format("~w ~s~n", [M:decode(Type, binary:decode_hex(Ours)) == {ok, Value}, binary:encode_hex(Theirs)]) end
 || {Type, Value, Ours} <- Cases], halt().`

func TestErlangsCompilerAgreesOnEveryMessageInBothDirections(t *testing.T) {
	if _, err := exec.LookPath("erl"); err != nil {
		t.Skip("Erlang is not installed; make test installs it")
	}
	for _, addition := range []string{"", "299"} {
		module, err := os.ReadFile("son-rrc.asn")
		if addition != "" {
			module = []byte(strings.Replace(string(module), "(SIZE (4)), ... }", "(SIZE (4)), ..., added INTEGER (0..300) OPTIONAL }", 1))
		}
		var messages []Message
		var cases strings.Builder
		for seed := range 7 * 40 {
			var term string
			m := rapid.Custom(func(t *rapid.T) Message {
				m := []Message{&MIB{}, &SIB1{}, &SIB2{}, &Request{}, &Confirm{}, &Reject{}, &Reconfigure{}}[seed%7]
				term = drawing{t, addition}.term(m)
				return m
			}).Example(seed)
			ours, encodeErr := Encode(m)
			messages, err = append(messages, m), errors.Join(err, encodeErr)
			fmt.Fprintf(&cases, "{'SON-%s-Message', #{message => %s}, <<\"%X\">>}.\n", []string{"BCCH-BCH", "BCCH-TCH", "DCCH-TCH"}[ChannelOf(m)], term, ours)
		}
		run := exec.CommandContext(t.Context(), "erl", "-noshell", "-eval", erlang)
		run.Dir = t.TempDir()
		err = errors.Join(err, os.WriteFile(filepath.Join(run.Dir, "SON-RRC-Definitions.asn"), module, 0o600), os.WriteFile(filepath.Join(run.Dir, "cases"), []byte(cases.String()), 0o600))
		out, runErr := run.CombinedOutput()
		lines := strings.Split(strings.TrimSpace(string(out)), "\n")
		if err != nil || runErr != nil || len(lines) != len(messages) {
			t.Fatalf("%v, %v: %.2000s", err, runErr, out)
		}
		for i, m := range messages {
			understood, digits, _ := strings.Cut(lines[i], " ")
			theirs, _ := hex.DecodeString(digits)
			ours, _ := Encode(m)
			got, err := Decode(ChannelOf(m), theirs)
			if diff := cmp.Diff(m, got, cmpopts.EquateEmpty()); err != nil || diff != "" || addition == "" && (understood != "true" || string(ours) != string(theirs)) {
				t.Fatalf("%s: ours %X, theirs %s, %v\n%s", m.Name(), ours, lines[i], err, diff)
			}
		}
	}
}

func TestTheMIBIs51BitsAndBadValuesAreRefused(t *testing.T) {
	data, fields := Inspect(&MIB{Nodes: 1})
	if last := fields[len(fields)-1]; last.Offset+last.Width != 51 {
		t.Error(fields)
	}
	data[0] |= 0x70
	for want, err := range map[error]error{
		bits.ErrRange: second(Decode(BCH, data)), bits.ErrTruncated: second(Decode(BCCH, []byte{0x1C})), ErrUnknown: second(Decode(DCCH, []byte{0x70, 0})),
	} {
		if !errors.Is(err, want) {
			t.Errorf("%v, want %v", err, want)
		}
	}
	if _, err := Encode(&MIB{Nodes: 33}); !errors.Is(err, bits.ErrRange) {
		t.Error(err)
	}
}

func second(_ Message, err error) error { return err }

func FuzzDecode(f *testing.F) {
	data, _ := Encode(&SIB2{Frames: &[MaxNodes]Frame{{Fixed: &Fixed{Rate: new(7)}}}, Added: &Added{Change: &Change{PCI: new(3)}}})
	f.Add(uint8(BCCH), data)
	f.Fuzz(func(t *testing.T, channel uint8, data []byte) {
		m, err := Decode(Channel(channel%3), data)
		if err != nil {
			return
		}
		own, err := Encode(m)
		again, _ := Decode(ChannelOf(m), own)
		if diff := cmp.Diff(m, again); err != nil || diff != "" {
			t.Error(err, diff)
		}
	})
}
