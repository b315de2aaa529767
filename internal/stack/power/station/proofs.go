package station

import (
	"pdtdesk/internal/stack/power/keys"
	"pdtdesk/internal/stack/power/pdu"
)

// The codes of authentication, which both ends work out. Their lengths are the standard's.

const sequenceLowBits = 15

func systemCode(key *keys.Key, c *pdu.Challenge, sequence uint64) uint32 {
	return uint32(keys.Code(key, "TSAuthCode", c.To, 24, uint64(c.RandomTop), uint64(c.Random.High), c.Random.Low, sequence))
}

func terminalCode(key *keys.Key, c *pdu.Challenge, own *pdu.Long) uint64 {
	return keys.Code(key, "TEAuthCode", c.To, 38, uint64(c.RandomTop), uint64(c.Random.High), c.Random.Low, uint64(own.High), own.Low)
}

func confirmationCode(key *keys.Key, r *pdu.Result) pdu.Address {
	return pdu.Address(keys.Code(key, "TSConfCode", r.From, 24, uint64(r.Random.High), r.Random.Low))
}

func syncAnswer(key *keys.Key, c *pdu.SyncChallenge, sequence uint64) *pdu.SyncAnswer {
	token := func(part string, width int) uint64 {
		return keys.Code(key, part, c.To, width, uint64(c.Low), uint64(c.Middle), uint64(c.High.High), c.High.Low, sequence)
	}
	return &pdu.SyncAnswer{TokenLow: token("SyncToken_L", 40), TokenHigh: token("SyncToken_H", 31), Sequence: sequence, From: c.To}
}

func killOrder(key *keys.Key, terminal, challenge pdu.Address) *pdu.Kill {
	token := keys.Code(key, "KillToken", terminal, 38, uint64(challenge))
	return &pdu.Kill{Command: pdu.KillCommand, TokenHigh: token >> 24, TokenLow: token & 0xFFFFFF, To: terminal}
}
