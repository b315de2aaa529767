package voice

import (
	"sync"

	"pdtdesk/internal/audio"
	"pdtdesk/internal/audio/vocoder"
	"pdtdesk/internal/stack/pdt/link"
	"pdtdesk/internal/stack/pdt/pdu"
)

// Microphone gives what the user says as vocoder frames. Any goroutine may call it.
type Microphone struct {
	sound *audio.Engine

	mu    sync.Mutex
	kind  pdu.Vocoder
	codec vocoder.Codec
	name  string
	fault error
}

// NewMicrophone returns a microphone that gives nothing until Use is called.
func NewMicrophone(sound *audio.Engine) *Microphone {
	return &Microphone{sound: sound, kind: pdu.Codec2}
}

// Use takes a plug-in that can encode, and else Codec2. It waits for the plug-in, and tells if that failed.
func (m *Microphone) Use(path string) (pluginFault error) {
	if path != "" {
		var plugin *vocoder.Plugin
		if plugin, pluginFault = vocoder.StartPlugin(path, vocoder.RealTime); pluginFault == nil && plugin.CanEncode {
			m.swap(pdu.Native, plugin, plugin.Name, nil)
			return nil
		} else if pluginFault == nil {
			pluginFault = plugin.Close()
		}
	}
	codec, err := vocoder.OpenCodec2()
	m.swap(pdu.Codec2, codec, "Codec2", err)
	return pluginFault
}

func (m *Microphone) swap(kind pdu.Vocoder, codec vocoder.Codec, name string, fault error) {
	m.mu.Lock()
	old := m.codec
	m.kind, m.codec, m.name, m.fault = kind, codec, name, fault
	m.mu.Unlock()
	if old != nil {
		_ = old.Close() // nothing is left to save
	}
}

// Vocoder says what Capture gives.
func (m *Microphone) Vocoder() pdu.Vocoder {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.kind
}

// Status names the vocoder, and tells why it gives nothing, if so.
func (m *Microphone) Status() (name string, fault error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.name, m.fault
}

// Capture returns the next 60 ms. Where the vocoder fails, that is a lost burst.
func (m *Microphone) Capture(sealed bool) (frames link.VoiceFrames) {
	var pcm vocoder.PCM
	m.sound.Capture(&pcm)
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.codec != nil {
		frames, m.fault = m.codec.Encode(&pcm, sealed)
	}
	return frames
}

// Close ends the vocoder.
func (m *Microphone) Close() { m.swap(pdu.Codec2, nil, "", nil) }
