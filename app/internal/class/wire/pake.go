package wire

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"encoding/binary"

	"github.com/cloudflare/circl/group"
)

// Sign returns the HMAC-SHA-256 of some parts.
func Sign[T ~string | ~[]byte](key []byte, parts ...T) []byte {
	mac := hmac.New(sha256.New, key)
	for _, part := range parts {
		mac.Write(binary.BigEndian.AppendUint32(nil, uint32(len(part))))
		mac.Write([]byte(part))
	}
	return mac.Sum(nil)
}

// pake is one end of a CPace exchange on ristretto255. A short code would not survive being guessed
// offline, and this gives whoever takes part one guess. Its generator depends on the TLS session, so
// nobody can stand between the two ends.
type pake struct {
	scalar group.Scalar
	share  []byte
}

func newPAKE(secure *tls.Conn, g *Greeting, code string) (*pake, error) {
	state := secure.ConnectionState()
	session, err := state.ExportKeyingMaterial("EXPORTER-pdtdesk-class", nil, sha256.Size)
	if err != nil {
		return nil, err
	}
	generator := group.Ristretto255.HashToElement(Sign(session, code, string(g.Role), g.Claim), []byte("pdtdesk CPace ristretto255"))
	p := &pake{scalar: group.Ristretto255.RandomNonZeroScalar(rand.Reader)}
	p.share, err = group.Ristretto255.NewElement().Mul(generator, p.scalar).MarshalBinary()
	return p, err
}

// secret is the same at both ends only if the code and the session were.
func (p *pake) secret(theirs, callers, hosts []byte) ([]byte, error) {
	share := group.Ristretto255.NewElement()
	if len(theirs) != len(p.share) || share.UnmarshalBinary(theirs) != nil || share.IsIdentity() {
		return nil, errGarbled
	}
	shared, err := share.Mul(share, p.scalar).MarshalBinary()
	return Sign(shared, callers, hosts), err
}
