package link

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/pdu"
)

var rates = []burst.DataType{burst.RateHalf, burst.RateThreeQuarters, burst.RateOne}

func packetHeader(confirmed bool) *pdu.PacketHeader {
	return &pdu.PacketHeader{Common: pdu.Common{Confirmed: confirmed}, Parties: parties}
}

// threeBlocks returns a header and three blocks.
func (r *rig) threeBlocks(header pdu.Header, rate burst.DataType) []burst.Burst {
	return must(r.Packet(header, rate, pdu.Whole(bytes.Repeat([]byte("ab"), rate.BlockBytes()))))
}

func TestEveryKindOfPacketArrivesWhole(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		r, common := newRig(), pdu.Common{Confirmed: rapid.Bool().Draw(t, "confirmed")}
		headers := []pdu.Header{
			&pdu.UDTHeader{Name: pdu.CUDTHD}, &pdu.PacketHeader{Common: common}, &pdu.LabelledHeader{},
			&pdu.ShortHeader{Common: common}, &pdu.ShortHeader{Common: common, Defined: true},
		}
		kind := rapid.IntRange(0, len(headers)-1).Draw(t, "kind")
		size := rapid.IntRange(1, []int{46, 200}[min(kind, 1)]).Draw(t, "size")
		data := rapid.SliceOfN(rapid.Byte(), size, size).Draw(t, "data")
		sent := must(r.Packet(headers[kind], rapid.SampledFrom(rates).Draw(t, "rate"), pdu.Whole(data)))
		r.send(sent...)
		if got := r.packets(); len(got) != 1 || !bytes.Equal(got[0].Data, data) {
			t.Fatalf("got %v", got)
		}
		if len(r.heard) != len(sent) || slices.ContainsFunc(r.heard, func(p *Received) bool { return p.Check != OK }) {
			t.Fatalf("%d bursts gave %d PDUs, or not all are ok", len(sent), len(r.heard))
		}
	})
}

func TestOversizePacketsAreRefused(t *testing.T) {
	for header, size := range map[pdu.Header]int{&pdu.UDTHeader{Name: pdu.CUDTHD}: 47, packetHeader(false): 1521, &pdu.ShortHeader{}: 753} {
		if _, err := newRig().Packet(header, burst.RateHalf, pdu.Whole(make([]byte, size))); !errors.Is(err, pdu.ErrTooLong) {
			t.Errorf("%d bytes: %v", size, err)
		}
	}
}

func TestWrongBlockMakesNoPacket(t *testing.T) {
	for rate, want := range map[burst.DataType]string{
		burst.RateHalf: "ok ok ok bad", burst.RateThreeQuarters: "ok bad bad bad", burst.RateOne: "ok bad bad bad",
	} {
		r := newRig()
		sent := r.threeBlocks(packetHeader(false), rate)
		r.send(sent[0], sent[1], damaged(sent[2]), sent[3])
		r.expect(t, want)
	}
}

func TestDoubtfulBlocksAreReportedWhenTheirPacketStops(t *testing.T) {
	r := newRig()
	sent := r.threeBlocks(packetHeader(false), burst.RateOne)
	for _, stop := range []func(){func() { r.skip(20) }, r.Flush} {
		r.send(sent[:3]...)
		r.expect(t, "ok")
		stop()
		r.expect(t, "bad bad")
	}
	r.send(slices.Concat(sent[:2], sent)...)
	r.expect(t, "ok bad ok ok ok ok+")
}

func TestRetryFillsTheGapOnce(t *testing.T) {
	r, header := newRig(), packetHeader(true)
	sent := r.threeBlocks(header, burst.RateThreeQuarters)
	r.send(sent[0], sent[1], damaged(sent[2]), sent[3], must(r.DataHeader(&pdu.ResponseHeader{Parties: parties})))
	r.expect(t, "ok ok bad ok ok")

	header.Full, header.Blocks = false, 1
	for _, again := range []bool{false, true} {
		r.skip(30)
		r.send(must(r.DataHeader(header)), sent[2])
		if got := r.packets(); len(got) != 1 || got[0].Again != again || !bytes.Equal(got[0].Data, bytes.Repeat([]byte("ab"), 18)) {
			t.Fatalf("got %+v", got)
		}
		r.expect(t, "ok ok+")
	}
}

func TestRestrictedPacketMustBeUnbroken(t *testing.T) {
	r := newRig()
	sent := r.threeBlocks(packetHeader(false), burst.RateHalf)
	sent[0], sent[3] = restricted(sent[0]), restricted(sent[3])
	r.send(sent...)
	r.expect(t, "restricted ok ok restricted+")

	r.send(sent[:2]...)
	r.skip(3)
	r.send(sent[1:3]...)
	r.expect(t, "restricted ok ok bad")
}

func TestSecondHeaderMakesAPacketOpaque(t *testing.T) {
	r := newRig()
	sent := r.threeBlocks(&pdu.LabelledHeader{}, burst.RateHalf)
	r.send(slices.Insert(sent, 1, must(r.DataHeader(&pdu.SecondHeader{Encryption: true})))...)
	if got := r.packets(); len(got) != 1 || !got[0].Opaque {
		t.Errorf("got %+v", got)
	}
}

// Each data burst among the vectors is heard alone, so no header helps with a block.
func TestOutsideDataBurstsPassAlone(t *testing.T) {
	passed := 0
	for _, row := range reference.Table(t, "vectors/dmr-bursts.tsv") {
		r := newRig()
		var b burst.Received
		if b.DecodePacked(reference.Hex(t, row["burst33_hex"]), &r.Syncs); b.Kind == burst.Data {
			r.Decode(&b)
			r.expect(t, "ok")
			passed++
		}
	}
	if passed < 40 {
		t.Errorf("only %d data bursts", passed)
	}
}
