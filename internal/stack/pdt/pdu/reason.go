package pdu

// Reason is an acknowledgement's verdict: `class:2 fromNetwork:1 code:5`.
type Reason uint8

// The reasons that the code acts on. The rest are only named.
const (
	MobileUnsupported Reason = 0x00
	MobileBusy        Reason = 0x13
	MobileRefused     Reason = 0x14
	MobileUndisturbed Reason = 0x15
	MobileNoDuplex    Reason = 0x16

	Unsupported         Reason = 0x20
	Barred              Reason = 0x21
	Transient           Reason = 0x23
	CalledUnregistered  Reason = 0x24
	CalledAway          Reason = 0x25
	CalledDiverted      Reason = 0x26
	NetworkBusy         Reason = 0x27
	NotReady            Reason = 0x28
	RegistrationRefused Reason = 0x2A
	RegistrationDenied  Reason = 0x2B
	IPFailed            Reason = 0x2C
	CallerUnregistered  Reason = 0x2D
	CalledBusy          Reason = 0x2E
	GroupNotAllowed     Reason = 0x2F
	UploadFailed        Reason = 0x30

	MobileAccepted Reason = 0x44
	MobileCallBack Reason = 0x45
	MobileAlerting Reason = 0x46

	Accepted       Reason = 0x60
	Stored         Reason = 0x61
	Registered     Reason = 0x62
	Authentication Reason = 0x64
	Attached       Reason = 0x65

	Queued Reason = 0xA0
	Wait   Reason = 0xE0
)

// Granted reports whether the network has done what was asked.
func (r Reason) Granted() bool { return r>>5 == Accepted>>5 }

// Interim reports whether another answer will follow.
func (r Reason) Interim() bool { return r >= Queued || r == MobileAlerting }

var reasonNames = map[Reason]string{
	MobileUnsupported: "mobile: not supported", 0x11: "mobile: line not supported", 0x12: "mobile: stack full",
	MobileBusy: "mobile: equipment busy", MobileRefused: "mobile: refused", MobileUndisturbed: "mobile: custom refusal",
	MobileNoDuplex: "mobile: no duplex", 0x1F: "mobile: refused, no reason",

	Unsupported: "not supported", Barred: "barred", 0x22: "barred for now", Transient: "transient fault",
	CalledUnregistered: "called party not registered", CalledAway: "called party away", CalledDiverted: "called party diverted",
	NetworkBusy: "network busy", NotReady: "network not ready", 0x29: "cannot cancel", RegistrationRefused: "registration refused",
	RegistrationDenied: "registration denied", IPFailed: "IP connection failed", CallerUnregistered: "caller not registered",
	CalledBusy: "called party busy", GroupNotAllowed: "group not allowed", UploadFailed: "upload failed its CRC",
	0x31: "duplex congestion", 0x3F: "refused, no reason",

	MobileAccepted: "mobile: accepted", MobileCallBack: "mobile: will call back", MobileAlerting: "mobile: alerting",
	0x47: "mobile: status poll accepted", 0x48: "mobile: authentication response",

	Accepted: "accepted", Stored: "stored", Registered: "registered", 0x63: "status poll accepted",
	Authentication: "authentication response", Attached: "group attached",

	Queued: "queued for a channel", 0xA1: "queued for a busy party", Wait: "wait",
}

func (r Reason) String() string { return nameOf(r, reasonNames) }

// nameOf returns the meaning of a coded value.
func nameOf[T comparable](value T, names map[T]string) string {
	if name, ok := names[value]; ok {
		return name
	}
	return "unknown"
}
