package handset

// Listening is how the microphone stands in a call that would open it unasked: ambient listening
// (YJ/T 43.1 6.4.1.14), or a duplex call that did not ring.
type Listening uint8

// The ways. Outside a class, ambient listening gets only silence, and nobody is asked.
const (
	NotListening Listening = iota
	// Asked means that silence is sent until the user allows more.
	Asked
	Allowed
)

// Guard makes the radio ask before another computer may open the microphone.
func (h *Handset) Guard(guarded bool) { h.locked(func() { h.guarded = guarded }) }

// Allow answers for the present call alone.
func (h *Handset) Allow(allowed bool) {
	h.locked(func() {
		if h.listening == NotListening {
			return
		}
		if h.listening = Asked; allowed {
			h.listening = Allowed
		}
		h.setMicrophone()
	})
}

// Lend opens the microphone for the instructor's console, or closes it again.
func (h *Handset) Lend(lent bool) {
	h.locked(func() {
		if lent != h.lent {
			h.lent = lent
			h.setMicrophone()
		}
	})
}
