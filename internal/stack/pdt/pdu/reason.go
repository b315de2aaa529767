package pdu

// Reason is an acknowledgement's verdict: `class:2 fromNetwork:1 code:5`.
type Reason uint8

// The reasons that the code acts on. The rest are only named.
const (
	MobileAccepted Reason = 0x44
	Accepted       Reason = 0x60
	Registered     Reason = 0x62
	Wait           Reason = 0xE0
)

var reasonNames = map[Reason]string{
	0x00: "mobile: not supported", 0x11: "mobile: line not supported", 0x12: "mobile: stack full",
	0x13: "mobile: equipment busy", 0x14: "mobile: refused", 0x15: "mobile: custom refusal",
	0x16: "mobile: no duplex", 0x1F: "mobile: refused, no reason",

	0x20: "not supported", 0x21: "barred", 0x22: "barred for now", 0x23: "transient fault",
	0x24: "called party not registered", 0x25: "called party away", 0x26: "called party diverted",
	0x27: "network busy", 0x28: "network not ready", 0x29: "cannot cancel", 0x2A: "registration refused",
	0x2B: "registration denied", 0x2C: "IP connection failed", 0x2D: "caller not registered",
	0x2E: "called party busy", 0x2F: "group not allowed", 0x30: "upload failed its CRC",
	0x31: "duplex congestion", 0x3F: "refused, no reason",

	MobileAccepted: "mobile: accepted", 0x45: "mobile: will call back", 0x46: "mobile: alerting",
	0x47: "mobile: status poll accepted", 0x48: "mobile: authentication response",

	Accepted: "accepted", 0x61: "stored", Registered: "registered", 0x63: "status poll accepted",
	0x64: "authentication response", 0x65: "group attached",

	0xA0: "queued for a channel", 0xA1: "queued for a busy party", Wait: "wait",
}

func (r Reason) String() string { return nameOf(r, reasonNames) }

// nameOf returns the meaning of a coded value.
func nameOf[T comparable](value T, names map[T]string) string {
	if name, ok := names[value]; ok {
		return name
	}
	return "unknown"
}
