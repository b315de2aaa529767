package pdcp

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"testing"
	"time"

	"pdtdesk/internal/reference"
)

func TestZUCGivesTheSpecificationsVectors(t *testing.T) {
	rows := reference.Table(t, "vectors/zuc.tsv")
	for _, row := range rows {
		number := func(column string, base int) uint32 {
			n, _ := strconv.ParseUint(row[column], base, 32)
			return uint32(n)
		}
		key, in := (*Key)(reference.Hex(t, row["key_hex"])), Input{number("count_hex", 16), number("bearer_dec", 10), number("direction", 10)}
		data, length := reference.Hex(t, row["input_hex"]), int(number("length_bits", 10))
		if row["algorithm"] == "128-EIA3" {
			data = key.MAC(in, data, length)
		} else if key.Cipher(in, data); length%8 != 0 {
			data[length/8] &= 0xFF << (8 - length%8)
		}
		if !bytes.Equal(data, reference.Hex(t, row["output_hex"])) {
			t.Errorf("%s set %s gives %x", row["algorithm"], row["set"], data)
		}
	}
	if len(rows) != 10 {
		t.Errorf("%d vectors", len(rows))
	}
}

func pair(c Config) (sender, receiver *Entity) {
	c.Ciphering, c.Integrity = &Key{1}, &Key{2}
	sender = &Entity{Config: c}
	c.Direction = 1
	return sender, &Entity{Config: c}
}

func TestEachLengthOfNumberWrapsAsTheDraftSaysOrCountsOn(t *testing.T) {
	sdu := []byte("the same each time")
	for _, width := range []int{Signalling, Short, Long} {
		for _, countOn := range []bool{false, true} {
			sender, receiver := pair(Config{Bits: width, CountOn: countOn, Acknowledged: width == Long})
			var pdus [][]byte
			for i := range 3 << width {
				sender.Queue(0, sdu)
				// A gap across a wrap must not put the counts out of step.
				if pdus = append(pdus, sender.Next()); (i+1)%(1<<width) < 2 {
					continue
				} else if got, err := receiver.Receive(pdus[i]); err != nil || !bytes.Equal(got, sdu) || bytes.Contains(pdus[i], sdu) {
					t.Fatalf("%d bits, PDU %d: %q, %v", width, i, got, err)
				}
			}
			first, second, third := pdus[5], pdus[5+1<<width], pdus[5+2<<width]
			header := map[int]string{Signalling: "05", Short: "85", Long: "8005"}[width]
			if bytes.Equal(first, second) || bytes.Equal(second, third) == countOn || fmt.Sprintf("%x", third[:len(header)/2]) != header {
				t.Errorf("%d bits, counting on %t: %x, %x, %x", width, countOn, first, second, third)
			}
		}
	}
}

func TestWhatIsForgedRepeatedOrTooOldIsDropped(t *testing.T) {
	sender, receiver := pair(Config{Bits: Signalling})
	sender.Queue(0, []byte("join"))
	pdu := sender.Next()
	for bit := range 8 * len(pdu) {
		forged := bytes.Clone(pdu)
		forged[bit/8] ^= 1 << (bit % 8)
		if _, err := receiver.Receive(forged); !errors.Is(err, ErrIntegrity) {
			t.Errorf("bit %d: %v", bit, err)
		}
	}
	if got, err := receiver.Receive(pdu); string(got) != "join" {
		t.Error(err)
	}

	sender, receiver = pair(Config{Bits: Long, Acknowledged: true, Discard: time.Second})
	sender.Queue(0, []byte("old"))
	sender.Queue(time.Second/2, []byte("new"))
	sender.Step(time.Second)
	pdu = sender.Next()
	got, _ := receiver.Receive(pdu)
	if _, err := receiver.Receive(pdu); string(got) != "new" || !errors.Is(err, ErrDuplicate) || sender.Discarded != 1 || sender.Waiting != 0 {
		t.Errorf("%q, %v, %+v", got, err, sender)
	}
}

func FuzzReceive(f *testing.F) {
	f.Add([]byte{0x80, 1, 2, 3, 4, 5})
	f.Fuzz(func(t *testing.T, pdu []byte) {
		for _, width := range []int{Signalling, Short, Long} {
			_, receiver := pair(Config{Bits: width})
			if sdu, err := receiver.Receive(pdu); err == nil && (width == Signalling || len(sdu) >= len(pdu)) {
				t.Errorf("%d bits: %x was taken", width, pdu)
			}
		}
	})
}
