package host

import (
	"strconv"
	"strings"
	"time"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/stack/coding/gbk"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

// letterTime gives up a message of which the radio has said OK, and no more.
const letterTime = networkTime + maxMisses*replyTime

// letter is the message that the radio is sending.
type letter struct {
	station.Event
	deadline time.Duration
	written  bool
}

// SendText sends a short message. It ends in Sent or Refused. The radio takes one at a time.
func (r *Radio) SendText(to dial.Party, text string) error {
	data := gbk.Encode(text)
	switch err := at.CheckText(text); {
	case err != nil:
		return err
	case strings.TrimSpace(text) == "":
		return fault.New(at.ErrText, "there is no text to send")
	case len(data) > at.MaxText:
		return fault.New(at.ErrText, "the message takes %d bytes; one holds %d, which is %d Chinese characters", len(data), at.MaxText, at.MaxText/2)
	}
	r.post(to, at.ShortData, data, station.Event{Text: text, CallOptions: pdu.CallOptions{Encrypted: r.Encrypt}})
	return nil
}

// SendStatus sends a status, as SendText does a text.
func (r *Radio) SendStatus(to dial.Party, status int) error {
	_, err := service.NewStatus(pdu.Parties{}, status)
	if err == nil {
		r.post(to, at.Status, strconv.Itoa(status), station.Event{Value: status})
	}
	return err
}

// idOf returns what a command calls a party.
func idOf(to dial.Party) (kind int, number string) {
	if number, ok := to.Telephone(); ok {
		return map[dial.Kind]int{dial.PABX: at.PABX, dial.PSTN: at.PSTN}[to.Kind], number
	} else if to.Number != "" {
		return at.TSI, to.Number
	}
	return at.ID(to.Address, to.Group)
}

func (r *Radio) post(to dial.Party, kind int, data string, e station.Event) {
	if e.Parties = (pdu.Parties{Src: r.status.Own, Dst: to.Address, Group: to.Group}); !r.usable(e) {
		return
	} else if r.letter != nil {
		e.Kind, e.Cause = station.Refused, station.Busy
		r.emit(e)
		return
	}
	l := &letter{Event: e, deadline: r.now + letterTime}
	r.letter = l
	goOn := func(result string) bool {
		if r.letter == l && result == "" {
			r.concludeLetter(station.Refused, station.Unplugged)
		} else if r.letter == l && result != at.OK {
			r.concludeLetter(station.Refused, messageRefusal(result))
		}
		return r.letter == l
	}
	idKind, number := idOf(to)
	r.ask(&request{line: "AT+CTSDS=" + at.Join(kind, idKind, "", "", e.Encrypted), done: func(result string) {
		if goOn(result) {
			r.queue = append([]*request{{
				line: "AT+CMGS=" + at.Join(number, len(data)), data: data, slow: true, done: func(result string) { goOn(result) },
				wanted: func() bool {
					l.written = true
					return r.letter == l
				},
			}}, r.queue...)
		}
	}})
}

// messageRefusal tells the errors that another try may get past from the rest.
func messageRefusal(result string) station.Cause {
	switch result {
	case at.Unsupported.Error(), at.OutOfRange.Error():
		return station.Rejected
	default:
		// A parameter that was wrong may have been so by noise.
		return station.NotSent
	}
}

// hearOutcome takes table 76's, which may come after the OK.
func (r *Radio) hearOutcome(args at.Args) {
	switch outcome := args.Number(1, 0); {
	case r.letter == nil || !r.letter.written:
	case outcome == at.MessageSent:
		r.concludeLetter(station.Sent, "")
	case outcome == at.MessageFailed:
		r.concludeLetter(station.Refused, station.NotSent)
	}
}

func (r *Radio) concludeLetter(kind station.Kind, cause station.Cause) {
	if l := r.letter; l != nil {
		r.letter, l.Kind, l.Cause = nil, kind, cause
		r.emit(l.Event)
	}
}

func (r *Radio) stepLetter() {
	if r.letter != nil && r.call != nil {
		r.letter.deadline = r.now + letterTime
	} else if r.letter != nil && r.now > r.letter.deadline {
		r.concludeLetter(station.Refused, station.Unplugged)
	}
}

// arrival is a message whose data is being read, by its length, so that nothing in it is taken for a reply.
type arrival struct {
	args   at.Args
	length int
	data   []byte
}

func (r *Radio) beginArrival(args at.Args) {
	// Where noise has spoilt the length, the data is the next line.
	length := args.Number(len(args)-1, 1)
	if kind := args.Number(0, at.ShortData); length > service.MaxDataBytes || kind >= at.ShortData && length > 3*at.MaxText {
		length = 1
	}
	r.arrival = &arrival{args: args, length: length}
}

// takeArrival reports whether a byte was the message's. One that is longer than it said goes on to its line's end.
func (r *Radio) takeArrival(b byte) bool {
	a := r.arrival
	if len(a.data) >= a.length && (b == '\r' || b == '\n' || len(a.data) > a.length+at.MaxLine) {
		r.deliverArrival()
		return false
	}
	a.data = append(a.data, b)
	return true
}

// stepArrival keeps what there is of a message whose end never comes.
func (r *Radio) stepArrival() {
	if r.arrival != nil && r.now-r.heardAt > replyTime/2 {
		r.deliverArrival()
	}
}

func (r *Radio) deliverArrival() {
	a := r.arrival
	if r.arrival = nil; a == nil {
		return
	}
	r.log(readable(string(a.data)), false, false)
	from, to := at.ReadID(r.Home(), a.args.Number(2, at.TSI), a.args.Text(1)), at.ReadID(r.Home(), a.args.Number(4, at.TSI), a.args.Text(3))
	r.learnOwn(to)
	e := station.Event{Kind: station.Received, Parties: pdu.Parties{Src: from.Address, Dst: to.Address, Group: to.Group}}
	if e.Text, _ = gbk.Decode(string(a.data)); len(a.data) < a.length {
		e.Text = strings.TrimRight(e.Text, "\r\n")
	}
	switch kind, status := a.args.Number(0, at.ShortData), at.SplitArgs(e.Text).Number(0, -1); {
	case kind < at.ShortData:
		e.Kind, e.Text, e.Value = station.Data, string(a.data), len(a.data)
	case kind == at.Status && status >= 0 && status <= service.MaxStatus:
		message, _ := service.NewStatus(e.Parties, status) // it is in range
		// Only the emulated network is known to give the reserved statuses these meanings.
		if e = message.Event(nil); !r.status.Emulated {
			e.Kind, e.Cause, e.Emergency = station.Status, "", false
		}
	case strings.TrimSpace(e.Text) == "":
		e.Kind, e.Cause = station.Unreadable, station.Unplugged
	}
	r.emit(e)
}

// learnOwn takes the radio's number from something that was addressed to it.
func (r *Radio) learnOwn(to dial.Party) {
	if r.status.Own == 0 && to.Kind == dial.Individual {
		r.status.Own = to.Address
	}
}
