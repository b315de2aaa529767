"""Works one burst of each width from the standard's formulas with numpy, sharing nothing with the Go code.

    python3 worked.py ../../../stack/power/profile/default.toml > worked.json
"""
import json
import sys
import tomllib

import numpy as np

G171, G165, G133 = [0, 1, 2, 3, 6], [0, 1, 2, 4, 6], [0, 2, 3, 5, 6]
CRC16, CRC24 = [16, 12, 5, 0], [24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0]
TABLE4 = {"111": 0, "011": 1, "010": 2, "000": 3, "001": 4, "101": 5, "100": 6, "110": 7}
TABLE5 = [1+1j, 1+3j, 3+1j, 3+3j, 1-1j, 1-3j, 3-1j, 3-3j, -1+1j, -1+3j, -3+1j, -3+3j, -1-1j, -1-3j, -3-1j, -3-3j]
FINE = 400  # steps in a symbol, for the integrals


def unhex(digits: str) -> str:
    return f"{int(digits, 16):0{4 * len(digits)}b}"


def check(message: str, powers: list[int]) -> str:
    """C.4 and C.5, by long division."""
    width, divisor = powers[0], sum(1 << p for p in powers)
    rest = int(message, 2) << width
    while rest.bit_length() > width:
        rest ^= divisor << (rest.bit_length() - width - 1)
    return f"{rest ^ ((1 << width) - 1):0{width}b}"


def encode(plain: str, generators: list[list[int]], rows: int, columns: int) -> str:
    """C.1 to C.3: a circular convolution, and a transpose."""
    u = np.array([int(b) for b in plain])
    coded = np.stack([sum(np.roll(u, d) for d in g) % 2 for g in generators], axis=1).ravel()
    read = np.pad(coded, (0, rows * columns - len(coded)), constant_values=-1).reshape(rows, columns).T.ravel()
    return "".join(str(b) for b in read[read >= 0])


def frequency_pulse() -> np.ndarray:
    """Formulas 3 to 7, from -4 to 4 symbols."""
    t = np.arange(-4 * FINE, 4 * FINE + 1) / FINE
    delta = np.sqrt(np.log(2)) / (2 * np.pi * 0.3)
    g = np.convolve(np.exp(-t**2 / (2 * delta**2)), np.ones(FINE + 1), "same")
    return g / g.sum()


def gmsk(sent: str) -> np.ndarray:
    d = np.array([int(b) for b in "1" * 9 + sent + "1" * 8])
    turns = np.zeros((len(d) - 1) * FINE)
    turns[::FINE] = 1 - 2 * (d[1:] ^ d[:-1])
    phase = np.pi / 2 * np.cumsum(np.convolve(turns, frequency_pulse(), "same"))
    # A turn is half done half a symbol before its own symbol's centre.
    return np.exp(1j * phase[8 * FINE + FINE // 2::FINE // 4][:4 * len(sent)])


def linear(symbols: np.ndarray) -> np.ndarray:
    q = np.pi / 2 * np.cumsum(frequency_pulse())[2 * FINE:6 * FINE]
    s = np.concatenate([np.sin(q), np.cos(q)])
    pulse = np.prod([s[i * FINE:(i + 5) * FINE] for i in range(4)], axis=0)[::FINE // 4]
    return np.convolve(np.kron(symbols, [1, 0, 0, 0]), pulse)[10:][:4 * len(symbols)]


def work(width: int, profile: dict[str, str]) -> dict[str, object]:
    payload = bytes((37 * i + 11) % 256 for i in range({25: 20, 50: 110, 100: 320}[width])).hex()
    # Colour 5, data, AT 1, slot 2, a middle part, short LC A7, downlink.
    plain = unhex(payload) + "0101" "0010" + ("1" if width == 25 else "001") + "01" "11" "10100111" "0"
    sync = unhex(profile[f"sync_{width}"])
    if width == 25:
        coded = encode(plain + check(plain, CRC16), [G171, G165, G133], 24, 25)
        t, p = unhex(profile["training_25"]), [coded[i:i + 99] for i in range(0, 594, 99)]
        known = [t[:16], t[16:32], sync[:16], sync[16:32], sync[32:], t[32:48], t[48:]]
        samples = gmsk("111" + "".join(k + q for k, q in zip(known, p + [""])) + "111")
    else:
        plain += "0" * 8
        coded = encode(plain + check(plain, CRC24), [G171, G133], *{50: (43, 44), 100: (72, 73)}[width])
        n, half, tail = len(coded) // 3, len(sync) // 2, "1" * {50: 12, 100: 8}[width]
        sent = tail + coded[:n] + sync[:half] + coded[n:2 * n] + sync[half:] + coded[2 * n:] + tail
        if width == 50:
            turned = [np.exp(2j * np.pi * TABLE4[sent[3 * i:3 * i + 3]] / 8 + 3j * np.pi * i / 8) for i in range(680)]
        else:
            turned = [TABLE5[int(sent[4 * i:4 * i + 4], 2)] / np.sqrt(10) * np.exp(1j * np.pi * i / 4) for i in range(1360)]
        samples = linear(np.array(turned))
    iq = np.round(60 * np.stack([samples.real, samples.imag], axis=1)).astype(np.int8)
    return {"Width": width, "Payload": payload, "Coded": coded, "Samples": iq.tobytes().hex()}


if __name__ == "__main__":
    with open(sys.argv[1], "rb") as file:
        sequences = tomllib.load(file)
    json.dump([work(width, sequences) for width in (25, 50, 100)], sys.stdout, indent=1)
