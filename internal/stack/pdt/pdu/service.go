package pdu

import "pdtdesk/internal/stack/coding/bits"

// Service is the kind of service that a mobile asks for, or is called to.
type Service uint8

// The kinds of service.
const (
	IndividualVoice Service = iota
	GroupVoice
	IndividualPacket
	GroupPacket
	IndividualShortData
	GroupShortData
	DataPoll
	StatusDelivery
	Diversion
	CallAnswer
	DuplexVoice
	DuplexData
	_
	Supplementary
	Registration
	Cancel
)

func (s Service) String() string {
	return nameOf(s, map[Service]string{
		IndividualVoice: "individual voice", GroupVoice: "group voice", IndividualPacket: "individual packet data",
		GroupPacket: "group packet data", IndividualShortData: "individual short data", GroupShortData: "group short data",
		DataPoll: "data poll", StatusDelivery: "status", Diversion: "diversion", CallAnswer: "call answer",
		DuplexVoice: "duplex voice", DuplexData: "duplex data", Supplementary: "supplementary service",
		Registration: "registration or check", Cancel: "cancel",
	})
}

// Flags among the seven option bits of a request or an ahoy. Their meaning depends on the service.
const (
	OptionEmergency   = 0x40
	OptionPrivacy     = 0x20
	OptionBroadcast   = 0x08
	OptionRegister    = 0x01
	OptionStatusGroup = 0x40
)

// StatusBits splits a 7-bit status over the options and the count of appended blocks.
func StatusBits(status uint8, group bool) (options, appended uint8) {
	options = status >> 2 & 0x1F
	if group {
		options |= OptionStatusGroup
	}
	return options, status & 3
}

func joinStatus(options, appended uint8) uint8 { return options&0x1F<<2 | appended }

// Ahoy calls a mobile, and demands an answer.
type Ahoy struct {
	Options         uint8
	Flag, Listening bool
	Appended        uint8
	Service         Service
	Parties
}

func (a *Ahoy) layout(f *bits.Fields) {
	bits.Uint(f, "options", 7, &a.Options)
	f.Bool("service_flag", &a.Flag)
	f.Bool("ambient_listening", &a.Listening)
	f.Bool("group", &a.Group)
	bits.Uint(f, "appended", 2, &a.Appended)
	bits.Uint(f, "service", 4, &a.Service)
	a.addresses(f)
}

// Status returns the status that the ahoy delivers, if it does.
func (a *Ahoy) Status() (uint8, bool) {
	return joinStatus(a.Options, a.Appended), a.Service == StatusDelivery
}

// Repeat reports whether a status is sent again. The emulated network marks that with the bit for
// ambient listening, which a status has no use for.
func (a *Ahoy) Repeat() bool { return a.Service == StatusDelivery && a.Listening }

// Request is a mobile's random access (C_RAND), or its answer to a poll (C_ACKVIT).
type Request struct {
	Options                 uint8
	Flag                    bool
	Supplementary, Appended uint8
	Service                 Service
	Parties
}

func (r *Request) layout(f *bits.Fields) {
	bits.Uint(f, "options", 7, &r.Options)
	f.Bool("service_flag", &r.Flag)
	bits.Uint(f, "supplementary_blocks", 2, &r.Supplementary)
	bits.Uint(f, "appended", 2, &r.Appended)
	bits.Uint(f, "service", 4, &r.Service)
	r.addresses(f)
}

func (r *Request) parties() Parties {
	group := r.Service == GroupVoice || r.Service == GroupPacket || r.Service == GroupShortData ||
		r.Service == StatusDelivery && r.Options&OptionStatusGroup != 0
	return Parties{r.Dst, r.Src, group}
}

// Status returns the status that the request sends, if it does.
func (r *Request) Status() (uint8, bool) {
	return joinStatus(r.Options, r.Appended), r.Service == StatusDelivery
}

// Ack answers a request or an ahoy.
type Ack struct {
	Info   uint8
	Reason Reason
	// GroupHash is the last bit, which PDT uses to mark a group's hash (GA/T 1366 table D.2).
	GroupHash bool
	Parties
}

func (a *Ack) layout(f *bits.Fields) {
	bits.Uint(f, "response_info", 7, &a.Info)
	bits.Uint(f, "reason", 8, &a.Reason)
	f.Bool("group_hash", &a.GroupHash)
	a.addresses(f)
}
