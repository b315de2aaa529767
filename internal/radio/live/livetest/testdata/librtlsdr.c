/* A fake librtlsdr with the real one's traps. Its USB ports are files in FOLDER: see library.go. */
#include <fcntl.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { PORTS = 4, USB_IO = -1, USB_NO_DEVICE = -4, USB_BUSY = -6, TUNER_R820T = 5, STRING_BYTES = 256 };
enum { IDLE, READING, CANCELLING };

typedef struct {
	int port, plug, samples, ppm, was_reset;
	_Atomic uint32_t rate, centre;
	_Atomic int state;
} dongle;

static const int gains[] = {0, 9, 144, 297, 402, 496};

static int open_file(int port, const char *name, int flags) {
	char path[4096];
	snprintf(path, sizeof path, "%s/%d.%s", FOLDER, port, name);
	return open(path, flags | O_CLOEXEC, 0600);
}

static int read_text(int port, const char *name, char text[STRING_BYTES]) {
	memset(text, 0, STRING_BYTES);
	int file = open_file(port, name, O_RDONLY);
	if (file < 0) return 0;
	int found = read(file, text, STRING_BYTES - 1) >= 0;
	close(file);
	return found;
}

static int read_number(int port, const char *name) {
	char text[STRING_BYTES];
	read_text(port, name, text);
	return atoi(text);
}

static int port_of(uint32_t index) {
	char serial[STRING_BYTES];
	for (int port = 0; port < PORTS; port++)
		if (read_text(port, "serial", serial) && index-- == 0) return port;
	return -1;
}

/* A handle stays dead after an unplug, even once the port is filled again. */
static int unplugged(dongle *d) {
	struct stat status;
	return fstat(d->plug, &status) != 0 || status.st_nlink == 0;
}

static int note(dongle *d, const char *format, long value) {
	if (unplugged(d)) return USB_NO_DEVICE;
	int file = open_file(d->port, "calls", O_WRONLY | O_CREAT | O_APPEND);
	dprintf(file, format, value);
	close(file);
	return 0;
}

uint32_t rtlsdr_get_device_count(void) {
	uint32_t count = 0;
	while (port_of(count) >= 0) count++;
	return count;
}

const char *rtlsdr_get_device_name(uint32_t index) { return port_of(index) < 0 ? "" : "Generic RTL2832U OEM"; }

int rtlsdr_get_device_usb_strings(uint32_t index, char *maker, char *product, char *serial) {
	if (!read_text(port_of(index), "serial", serial)) return -2;
	strcpy(maker, "Fake");
	strcpy(product, "RTL2838");
	return 0;
}

int rtlsdr_open(dongle **out, uint32_t index) {
	int port = port_of(index), error = read_number(port, "error");
	if (error) return error;
	int plug = open_file(port, "serial", O_RDONLY);
	if (plug < 0) return USB_IO;
	if (flock(plug, LOCK_EX | LOCK_NB) != 0) {
		close(plug);
		return USB_BUSY;
	}
	dongle *d = *out = calloc(1, sizeof *d);
	d->port = port, d->plug = plug, d->samples = open_file(port, "samples", O_RDONLY);
	note(d, "open\n", 0);
	return 0;
}

int rtlsdr_close(dongle *d) {
	while (d->state != IDLE) usleep(1000);
	note(d, "close\n", 0);
	flock(d->plug, LOCK_UN);
	close(d->plug);
	if (d->samples >= 0) close(d->samples);
	free(d);
	return 0;
}

int rtlsdr_get_tuner_type(dongle *d) { return TUNER_R820T; }

int rtlsdr_get_tuner_gains(dongle *d, int *out) {
	if (out) memcpy(out, gains, sizeof gains);
	return sizeof gains / sizeof *gains;
}

int rtlsdr_set_sample_rate(dongle *d, uint32_t rate) {
	if (rate <= 225000 || rate > 3200000 || (rate > 300000 && rate <= 900000)) return -22;
	d->rate = rate;
	return note(d, "rate %ld\n", rate);
}

int rtlsdr_set_center_freq(dongle *d, uint32_t hz) {
	d->centre = hz < 24000000 || hz > 1766000000 ? 0 : hz;
	return d->centre ? note(d, "centre %ld\n", hz) : -1;
}

int rtlsdr_set_freq_correction(dongle *d, int ppm) {
	if (ppm == d->ppm) return -2;
	d->ppm = ppm;
	return note(d, "ppm %ld\n", ppm);
}

int rtlsdr_set_tuner_gain_mode(dongle *d, int manual) { return note(d, "manual %ld\n", manual); }

int rtlsdr_set_tuner_gain(dongle *d, int gain) {
	for (size_t i = 0; i < sizeof gains / sizeof *gains; i++)
		if (gains[i] == gain) return note(d, "gain %ld\n", gain);
	return -22;
}

int rtlsdr_set_agc_mode(dongle *d, int on) { return note(d, "agc %ld\n", on); }

#ifndef NO_BIAS_TEE
int rtlsdr_set_bias_tee(dongle *d, int on) { return note(d, "bias %ld\n", on); }
#endif

int rtlsdr_reset_buffer(dongle *d) {
	d->was_reset = 1;
	return 0;
}

static void fill(dongle *d, unsigned char *buffer, uint32_t length) {
	uint32_t filled = 0;
	for (int ends = 0; d->samples >= 0 && filled < length && ends < 2;) {
		ssize_t n = read(d->samples, buffer + filled, length - filled);
		if (n > 0)
			filled += n, ends = 0;
		else
			lseek(d->samples, 0, SEEK_SET), ends++;
	}
	for (unsigned char megahertz = d->centre / 1000000; filled + 1 < length; filled += 2)
		buffer[filled] = megahertz, buffer[filled + 1] = d->port;
}

static double seconds(void) {
	struct timespec now;
	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

int rtlsdr_read_async(dongle *d, void (*callback)(unsigned char *, uint32_t, void *), void *context, uint32_t count, uint32_t length) {
	if (d->state != IDLE || !d->was_reset || !d->rate || !length || length % 512) return -2;
	usleep(5000); /* a cancel in this time does nothing */
	d->state = READING, d->was_reset = 0;
	unsigned char *buffer = malloc(length);
	double due = seconds();
	while (read_number(d->port, "hung") || (d->state == READING && !unplugged(d))) {
		fill(d, buffer, length);
		due += length / 2.0 / d->rate;
		double wait = due - seconds();
		if (wait > 0) usleep(wait * 1e6);
		if (!read_number(d->port, "silent") && !read_number(d->port, "hung")) callback(buffer, length, context);
		memset(buffer, 0xEE, length); /* the callback must have copied it */
	}
	free(buffer);
	d->state = IDLE;
	return 0;
}

int rtlsdr_cancel_async(dongle *d) {
	int expected = READING;
	return atomic_compare_exchange_strong(&d->state, &expected, CANCELLING) ? 0 : -2;
}
