package report

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"

	"pdtdesk/app/internal/voice"
	"pdtdesk/internal/assets/translations"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/storage"
)

const (
	beaconGap = 10 * time.Minute
	// inCallGap covers what repeats only while a call lasts.
	inCallGap = 2 * time.Second
)

// Repeat tells whether an event is one of those that a site sends over and over. Events with the
// same key, each within gap of the last, are counted as one. The key is empty for all others.
func Repeat(event monitor.Event) (key string, gap time.Duration) {
	e, ok := event.(*monitor.PDU)
	if !ok {
		return "", 0
	}
	identity, gap := string(e.Bytes), inCallGap
	switch body := e.Body.(type) {
	case *pdu.Aloha:
		gap = beaconGap
	case *pdu.Broadcast:
		if gap = beaconGap; body.Type == pdu.AnnounceTime {
			identity = "time"
		}
	case *pdu.ShortLC:
		if gap = beaconGap; body.NamesSite() {
			identity = fmt.Sprint(body.Opcode, body.System, body.Flag)
		}
	case *pdu.Grant:
		ok = body.LateEntry
	case *pdu.Raw:
		ok = e.Name != pdu.PrivacyHeader
	default:
		ok = e.Name == pdu.EmbeddedLC || e.Name == pdu.Terminator
	}
	if e.Check == link.Bad {
		return fmt.Sprint(e.Freq, e.Lane, e.Name, " bad"), inCallGap
	}
	if !ok {
		return "", 0
	}
	return fmt.Sprint(e.Freq, e.Lane, e.Name, " ", identity), gap
}

// Entry returns an event as the log stores it.
func Entry(event monitor.Event, r *Record) storage.Entry {
	entry := storage.Entry{Kind: r.Event, T: event.Where().Time, Freq: r.Freq, JSON: r.JSON()}
	entry.RepeatKey, entry.RepeatGap = Repeat(event)
	if call, ok := event.(*monitor.Call); ok {
		entry.Speech = voice.Recording(call.Speech).Pack()
	}
	// A search finds the fixed words in either language.
	words := append(r.Phrases(), r.Title())
	for _, english := range words {
		if chinese := translations.Phrase(english); chinese != english {
			words = append(words, chinese)
		}
	}
	words = append(words, r.Words(), r.Hex, r.SrcNumber, r.DstNumber, Frequency(r.Freq))
	if r.Check != string(link.Bad) {
		words = append(words, Label(r.Src, ""), Label(r.Dst, ""))
	}
	// A card is not the radio of the same address.
	if r.Check != string(link.Bad) && r.Bearer == "" {
		entry.Src, entry.Dst = valueOf(r.Src), valueOf(r.Dst)
	}
	if r.CallKeys != nil {
		words = append(words, r.TalkerNumbers...)
		for _, talker := range r.Talkers {
			words = append(words, strconv.Itoa(int(talker)))
		}
	}
	entry.Search = strings.Join(strings.Fields(strings.Join(words, " ")), " ")
	return entry
}

func valueOf(address *uint32) uint32 {
	if address == nil {
		return 0
	}
	return *address
}

// FromRow returns the record that a row of the log holds.
func FromRow(row storage.Row) (Record, error) {
	var r Record
	decoder := json.NewDecoder(strings.NewReader(string(row.JSON)))
	decoder.UseNumber()
	if err := decoder.Decode(&r); err != nil {
		return r, fmt.Errorf("row %d of the log is damaged: %w", row.ID, err)
	}
	r.Simulated, r.LogKeys = row.Simulated, &LogKeys{row.At.UTC(), row.Source, row.Repeats}
	return r, nil
}
