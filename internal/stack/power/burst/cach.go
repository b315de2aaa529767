package burst

// CACH is the common announcement channel of a downlink burst (5.5.1).
type CACH struct {
	// Busy is AT: one bit at 25 kHz, and otherwise three.
	Busy uint8
	// Slot is TC, counted from 0.
	Slot uint8
	// Part is LCSS, which says what quarter of a short LC this is.
	Part    uint8
	ShortLC uint8
}

const (
	// MultiframeFrames is the number of frames that carry one short LC (8.3).
	MultiframeFrames = 4
	// TimeBase is the opcode of S_TSCC (table 15). That of S_NULL is zero.
	TimeBase = 0b0100
)

var parts = [MultiframeFrames]uint8{0b01, 0b11, 0b11, 0b10}

// Announce returns the CACH of a slot in a frame: S_TSCC in the first slot, and S_NULL in the rest.
func Announce(frame uint32, slot int) CACH {
	var message uint32
	if slot == 0 {
		message = TimeBase<<28 | frame/MultiframeFrames&0xFFFFFF
	}
	quarter := frame % MultiframeFrames
	return CACH{Slot: uint8(slot), Part: parts[quarter], ShortLC: uint8(message >> (24 - 8*quarter))}
}

// ShortLCs gathers the short LCs of one slot.
type ShortLCs struct {
	message, frame uint32
	held           int
}

// Add takes the CACH of a frame, by any count of frames, and returns the short LC that it completes.
func (s *ShortLCs) Add(frame uint32, c CACH) (message uint32, whole bool) {
	if c.Part == parts[0] {
		s.held = 0
	} else if frame != s.frame+1 || c.Part != parts[s.held] {
		s.held = 0
		return 0, false
	}
	s.message, s.frame, s.held = s.message<<8|uint32(c.ShortLC), frame, (s.held+1)%MultiframeFrames
	return s.message, s.held == 0
}
