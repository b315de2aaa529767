package audio

import (
	"sync"
	"time"

	"pdtdesk/internal/audio/dtmf"
	"pdtdesk/internal/audio/resample"
	"pdtdesk/internal/audio/speex"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/radio/dsp"
)

const (
	frameSamples = len(speex.Frame{})
	// keyBursts of tone are sent for a key, and then one of silence.
	keyBursts = 2
	mostKeys  = 32
)

// microphone turns what the input device delivers into bursts. The device's thread only fills a
// queue: the work is done by whoever next asks for the result.
type microphone struct {
	heard, played queue

	mutex             sync.Mutex
	listening, closed bool
	rate              int
	converter         *resample.Converter
	raw, unprocessed  []int16

	suppressNoise, cancelEcho bool
	processor                 *speex.Processor
	processingFault           error
	reference                 []int16
	referenceWater            lowWater
	frame, referenceFrame     speex.Frame

	meter      meter
	detector   speechDetector
	backlog    backlog
	capturedAt time.Time
	dropped    int

	keys []rune
	// keyBurst counts the bursts that have been sent of the first key.
	keyBurst int
}

func (m *microphone) configure(suppressNoise, cancelEcho bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.closed || m.processor != nil && suppressNoise == m.suppressNoise && cancelEcho == m.cancelEcho {
		return
	}
	m.closeProcessor()
	m.suppressNoise, m.cancelEcho, m.processingFault = suppressNoise, cancelEcho, nil
	if suppressNoise || cancelEcho {
		m.processor, m.processingFault = speex.Open(suppressNoise, cancelEcho)
	}
}

func (m *microphone) closeProcessor() {
	if m.processor != nil {
		m.processor.Close()
		m.processor = nil
	}
}

func (m *microphone) close() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.closed, m.listening = true, false
	m.closeProcessor()
	m.forget()
}

func (m *microphone) listen(on bool) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if on == m.listening || m.closed {
		return
	}
	if m.listening = on; !on {
		m.keys, m.keyBurst = nil, 0
	}
	m.forget()
}

// restart prepares for a stream at a rate, and returns what takes its blocks.
func (m *microphone) restart(rate int) func([]int16) {
	converter := resample.New(rate, vocoder.Rate)
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.rate, m.converter = rate, converter
	m.forget()
	return m.heard.put
}

func (m *microphone) forget() {
	seconds := 0
	if m.listening && m.converter != nil {
		seconds = 1
	}
	m.heard.reset(seconds * m.rate)
	m.played.reset(seconds * vocoder.Rate)
	m.unprocessed, m.reference = m.unprocessed[:0], m.reference[:0]
	m.meter, m.detector, m.backlog, m.referenceWater = meter{}, speechDetector{}, backlog{}, lowWater{}
}

func (m *microphone) catchUp() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.process()
}

func (m *microphone) process() {
	var dropped int
	if m.raw, dropped = m.heard.drain(m.raw[:0]); len(m.raw) == 0 {
		return
	}
	m.dropped += dropped
	m.unprocessed = m.converter.Append(m.unprocessed, m.raw)
	m.reference, _ = m.played.drain(m.reference)
	for len(m.unprocessed) >= frameSamples {
		m.unprocessed = dsp.Drop(m.unprocessed, copy(m.frame[:], m.unprocessed))
		m.referenceFrame = speex.Frame{}
		m.reference = dsp.Drop(m.reference, copy(m.referenceFrame[:], m.reference))
		m.meter.measure(m.frame[:])
		if m.processor != nil {
			m.processor.Process(&m.frame, &m.referenceFrame)
		}
		m.detector.hear(m.frame[:])
		m.backlog.add(m.frame[:])
	}
	// An echo cannot be cancelled before its cause, so what was played must not fall behind.
	const window = 8
	if spare := m.referenceWater.spare(len(m.reference), window); spare > frameSamples {
		m.reference = dsp.Drop(m.reference, spare)
	}
}

func (m *microphone) capture(pcm *vocoder.PCM) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.process()
	m.dropped += m.backlog.take(pcm)
	m.capturedAt = time.Now()
	if len(m.keys) == 0 {
		return
	}
	if m.keyBurst < keyBursts {
		dtmf.Synthesise(pcm[:], m.keys[0], m.keyBurst*len(pcm))
		m.keyBurst++
	} else {
		clear(pcm[:])
		m.keys, m.keyBurst = m.keys[1:], 0
	}
}

func (m *microphone) press(key rune) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if len(m.keys) < mostKeys {
		m.keys = append(m.keys, key)
	}
}

// busy reports whether someone is talking on the air.
func (m *microphone) busy() bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return time.Since(m.capturedAt) < time.Second/2
}

func (m *microphone) report(status *Status) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.process()
	status.ProcessingFault, status.InputLevel, status.Speech = m.processingFault, m.meter.level(), m.detector.speech()
	status.Dropped += m.dropped
}
