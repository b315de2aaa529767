package responder

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"pdtdesk/internal/stack/coding/gbk"
	"pdtdesk/internal/stack/pdt/at"
	"pdtdesk/internal/stack/pdt/dial"
	"pdtdesk/internal/stack/pdt/otap"
	"pdtdesk/internal/stack/pdt/service"
	"pdtdesk/internal/stack/pdt/station"
)

const (
	// typingTime is how long a person may pause within a message.
	typingTime = 30 * time.Second
	// shortTime after a Ctrl-Z shows that it was the end, and that the length was too great.
	shortTime = 2 * time.Second
	// restTime of silence shows that a program has sent all of a text that was refused.
	restTime = 300 * time.Millisecond
)

// draft takes a message's data by its length, so that nothing in it is a command.
type draft struct {
	*Responder
	reply  *reply
	to     dial.Party
	length int
	data   []byte
}

// party reads a number of one of the kinds of table 58.
func (r *Responder) party(kind int, number string) (dial.Party, error) {
	if kind != at.TSI {
		number = dial.TelephoneKeys(number, kind == at.PABX)
	}
	party, err := dial.ParseParty(r.radio.Numbers, r.radio.Home, number)
	if err != nil || party.CheckAddress() != nil {
		return party, at.BadParameter
	}
	return party, nil
}

func (r *Responder) beginMessage(args at.Args, p *reply) error {
	most, length := at.MaxText, []int{0}
	if r.messageSetup[messageService] == at.Status {
		most = len(strconv.Itoa(service.MaxStatus))
	} else if r.UTF8 {
		most += most / 2
	}
	to, err := r.party(r.messageSetup[messageIDKind], args.Text(0))
	if err != nil {
		return err
	} else if err := store(length, args[1:], 1, func(n int) bool { return n >= 1 && n <= most }); err != nil {
		return err
	}
	r.intake = &draft{Responder: r, reply: p, to: to, length: length[0]}
	return errLater
}

func isEnd(b byte) bool { return b == at.CtrlZ || b == at.Escape }

func (d *draft) take(b byte) {
	switch {
	case len(d.data) < d.length:
		d.data = append(d.data, b)
	case b == '\r' || b == '\n':
	case b == at.Escape:
		d.end(at.OK)
	case b != at.CtrlZ:
		d.intake = &discard{Responder: d.Responder, reply: d.reply, result: at.BadParameter.Error(), unended: true}
	default:
		d.intake = nil
		if err := d.post(); err != nil {
			d.reply.finish(err.Error())
		}
	}
}

func (d *draft) end(result string) {
	d.intake = nil
	d.reply.finish(result)
}

func (d *draft) wait(quiet time.Duration) {
	switch ended := len(d.data) > 0 && isEnd(d.data[len(d.data)-1]) && quiet > shortTime; {
	case ended && d.data[len(d.data)-1] == at.Escape:
		d.end(at.OK)
	case ended:
		d.end(at.BadParameter.Error())
	case quiet > typingTime:
		d.end(at.TimedOut.Error())
	}
}

func (d *draft) post() error {
	text, valid := gbk.Decode(string(d.data))
	if d.UTF8 {
		text, valid = string(d.data), utf8.Valid(d.data)
	}
	status, send := 0, func() error { return d.radio.SendText(d.to, text) }
	encrypt := d.messageSetup[messageCipher] == 1
	if d.messageSetup[messageService] == at.Status {
		status, text, encrypt = at.Args{text}.Number(0, -1), "", false
		valid, send = status >= 0, func() error { return d.radio.SendStatus(d.to, status) }
	}
	switch {
	case !valid:
		return at.BadParameter
	case encrypt && d.radio.Cipher == nil:
		return at.Forbidden
	}
	defer func(set bool) { d.radio.Encrypt = set }(d.radio.Encrypt)
	d.radio.Encrypt = encrypt
	var unfit error
	if err := d.ask(func() { unfit = send() }); err != nil {
		return err
	} else if unfit != nil {
		return at.OutOfRange
	}
	instance := next(&d.lastMessage)
	d.reply.outcome = func(e station.Event) bool {
		outcome := map[station.Kind]int{station.Sent: at.MessageSent, station.Refused: at.MessageFailed}[e.Kind]
		if outcome == 0 || e.Dst != d.to.Address || e.Group != d.to.Group || e.Text != text || e.Value != status {
			return false
		}
		if d.reply.add("+CMGS", instance, outcome); d.reply.final != "" {
			d.indicate("+CMGS", instance, outcome)
		}
		d.reply.finish(at.OK)
		return true
	}
	d.letters = append(d.letters, d.reply)
	return nil
}

// discard swallows data whose length cannot be trusted, and then gives the command's result.
type discard struct {
	*Responder
	reply  *reply
	result string
	// unended is set within a line of text, where a person may pause.
	unended bool
}

func (d *discard) take(b byte) { d.unended = !isEnd(b) && b != '\r' && b != '\n' }

func (d *discard) wait(quiet time.Duration) {
	if quiet > shortTime || quiet > restTime && !d.unended {
		d.intake = nil
		d.reply.finish(d.result)
	}
}

// hearMessage is 8.4.3. Data that a call has brought goes the same way, since that says where it ends.
func (r *Responder) hearMessage(e station.Event) {
	var kind int
	var data string
	switch e.Kind {
	case station.Received:
		kind, data = at.ShortData, r.encode(e.Text)
	case station.Status, station.Alarm, station.CallBack:
		kind, data = at.Status, strconv.Itoa(e.Value)
	case station.Data:
		kind, data = serviceOf(e.Cause), e.Text
	default:
		return
	}
	fromKind, from := at.ID(e.Src, false)
	toKind, to := at.ID(e.Dst, e.Group)
	r.indicate("+CTSDSR", kind, from, fromKind, to, toKind, fmt.Sprint(len(data), "\r\n", data))
}

// systemStatuses are the reserved ones to which the emulated network gives a meaning.
var systemStatuses = []otap.Text{{Key: service.StatusCallBack, Text: "请回电"}, {Key: service.StatusAlarm, Text: "紧急报警"}, {Key: service.StatusWithdrawCallBack, Text: "取消回电"}}

func (r *Responder) readStatuses(p *reply) error {
	var lines []string
	for _, list := range [][]otap.Text{systemStatuses, r.radio.State().Plug.Statuses} {
		for _, status := range list {
			lines = append(lines, at.Join(status.Key, r.encode(status.Text)))
		}
	}
	return p.tell("+CTSTR", at.Status, strings.Join(lines, "\r\n"))
}
