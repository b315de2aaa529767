package pdu

import "pdtdesk/internal/stack/coding/bits"

// Long is a field of 79 bits, in two parts.
type Long struct {
	High uint16
	Low  uint64
}

func (l *Long) layout(f *bits.Fields, name string) {
	bits.Uint(f, name+"[78:64]", 15, &l.High)
	bits.Uint(f, name+"[63:0]", 64, &l.Low)
}

// Challenge is C_AUTH with AUTH_AP (tables 26 and 27).
type Challenge struct {
	RandomTop uint8
	Sequence  uint16
	To        Address
	Code      uint32
	Random    Long
}

func (*Challenge) identify() (uint8, string, bool) { return 0b100100, "C_AUTH", true }

func (c *Challenge) layout(f *bits.Fields) {
	bits.Uint(f, "RAND_H", 1, &c.RandomTop)
	bits.Uint(f, "SEQ_L", 15, &c.Sequence)
	bits.Uint(f, "TADDR", 24, &c.To)
	bits.Uint(f, "TSAuthCode", 24, &c.Code)
	f.Shown("LB", 1)
	c.Random.layout(f, "RAND_L")
}

// Verdict is AuthRslt: what a terminal makes of a challenge.
type Verdict uint8

// The verdicts.
const (
	Pass          Verdict = 0
	Fail          Verdict = 1
	Resynchronise Verdict = 2
)

func (v Verdict) String() string {
	return nameOr(v, map[Verdict]string{Pass: "AR_PASS", Fail: "AR_FAIL", Resynchronise: "AR_RESYNC"})
}

// Result is C_RES with C_RES_AP, or C_NRES (tables 37 and 38).
type Result struct {
	Verdict Verdict
	Code    uint64
	From    Address
	Random  *Long
}

func (r *Result) identify() (uint8, string, bool) {
	return 0b100101, map[bool]string{true: "C_RES", false: "C_NRES"}[r.Verdict == Pass], r.Random != nil
}

func (r *Result) layout(f *bits.Fields) {
	bits.Uint(f, "AuthRslt", 2, &r.Verdict)
	bits.Uint(f, "TEAuthCode", 38, &r.Code)
	bits.Uint(f, "SADDR", 24, &r.From)
	optional(f, &r.Random, func(l *Long) { l.layout(f, "RAND_TE") })
}

// SyncChallenge is C_AUTHSYNCD with AUTHSYNCD_AP (tables 29 and 30).
type SyncChallenge struct {
	Low    uint16
	To     Address
	Middle uint32
	High   Long
}

func (*SyncChallenge) identify() (uint8, string, bool) { return 0b101001, "C_AUTHSYNCD", true }

func (s *SyncChallenge) layout(f *bits.Fields) {
	bits.Uint(f, "SyncRAND_L", 16, &s.Low)
	bits.Uint(f, "TADDR", 24, &s.To)
	bits.Uint(f, "SyncRAND_M", 24, &s.Middle)
	f.Shown("LB", 1)
	s.High.layout(f, "SyncRAND_H")
}

// SyncAnswer is C_AUTHSYNCU with AUTHSYNCU_AP (tables 39 and 40).
type SyncAnswer struct {
	TokenLow, TokenHigh, Sequence uint64
	From                          Address
}

func (*SyncAnswer) identify() (uint8, string, bool) { return 0b100110, "C_AUTHSYNCU", true }

func (s *SyncAnswer) layout(f *bits.Fields) {
	bits.Uint(f, "SyncToken_L", 40, &s.TokenLow)
	bits.Uint(f, "SADDR", 24, &s.From)
	f.Shown("LB", 1)
	bits.Uint(f, "SyncToken_H", 31, &s.TokenHigh)
	bits.Uint(f, "SEQ", 48, &s.Sequence)
}

// KillCommand is the only CmdType.
const KillCommand = 0b10

// Kill is C_KILL (table 28).
type Kill struct {
	Command             uint8
	TokenHigh, TokenLow uint64
	To                  Address
}

func (*Kill) identify() (uint8, string, bool) { return 0b100111, "C_KILL", false }

func (k *Kill) layout(f *bits.Fields) {
	bits.Uint(f, "CmdType", 2, &k.Command)
	bits.Uint(f, "KillToken_H", 14, &k.TokenHigh)
	bits.Uint(f, "TADDR", 24, &k.To)
	bits.Uint(f, "KillToken_L", 24, &k.TokenLow)
}
