//go:build !unix

package port

import "pdtdesk/internal/fault"

// OpenVirtual needs pseudo-terminals, which this system lacks.
func OpenVirtual() (*Port, error) {
	return nil, fault.New(ErrPort, "this system has no virtual ports of its own: make a pair with com0com, and name one of them")
}
