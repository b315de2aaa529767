// The baselines: libdsdcc on discriminator audio, and liquid-dsp's channeliser on wideband IQ.
// Each loads its file first, and prints the CPU seconds of the signal processing alone.
#include <complex>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <fstream>
#include <iterator>
#include <vector>

#include <dsdcc/dsd_decoder.h>
#include <liquid/liquid.h>

static double cpu() { return double(std::clock()) / CLOCKS_PER_SEC; }

// dsdcc decodes signed 16-bit audio at 48 kHz, with no vocoder.
static int dsdcc(const std::vector<char> &raw) {
	std::vector<short> audio(raw.size() / 2);
	std::memcpy(audio.data(), raw.data(), 2 * audio.size());
	DSDcc::DSDDecoder decoder;
	decoder.setQuiet();
	decoder.setLogVerbosity(0);
	decoder.enableMbelib(false);
	decoder.setDecodeMode(DSDcc::DSDDecoder::DSDDecodeNone, true);
	decoder.setDecodeMode(DSDcc::DSDDecoder::DSDDecodeDMR, true);

	double start = cpu();
	for (short sample : audio) {
		decoder.run(sample);
	}
	double used = cpu() - start;
	if (!std::strstr(decoder.getDMRDecoder().getSlot1Text(), ">G")) {
		std::fprintf(stderr, "libdsdcc found no call in slot 2\n");
		return 1;
	}
	std::printf("%f\n", used);
	return 0;
}

// bank cuts unsigned 8-bit IQ into 192 channels. It is the critically sampled bank, which is the
// cheaper of liquid-dsp's two.
static int bank(const std::vector<char> &raw) {
	const unsigned channels = 192, delay = 4;
	std::vector<std::complex<float>> iq(raw.size() / 2), out(channels);
	for (size_t i = 0; i < iq.size(); i++) {
		iq[i] = {(unsigned char)raw[2 * i] - 127.5f, (unsigned char)raw[2 * i + 1] - 127.5f};
	}
	firpfbch_crcf analyser = firpfbch_crcf_create_kaiser(LIQUID_ANALYZER, channels, delay, 60);

	double start = cpu();
	for (size_t i = 0; i + channels <= iq.size(); i += channels) {
		firpfbch_crcf_analyzer_execute(analyser, &iq[i], out.data());
	}
	std::printf("%f\n", cpu() - start);
	firpfbch_crcf_destroy(analyser);
	return 0;
}

int main(int argc, char **argv) {
	std::ifstream file(argc == 3 ? argv[2] : "", std::ios::binary);
	if (!file) {
		std::fprintf(stderr, "usage: peers dsdcc|bank FILE\n");
		return 2;
	}
	std::vector<char> raw{std::istreambuf_iterator<char>(file), {}};
	return std::strcmp(argv[1], "bank") ? dsdcc(raw) : bank(raw);
}
