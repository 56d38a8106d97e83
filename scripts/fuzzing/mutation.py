"""Mutations of numbers, text, lists and bytes, which all the readers share."""

import re
from collections.abc import Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")

NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?:e-?\d+)?")
TOKEN = re.compile(r"\d+(?:\.\d+)?|\w+|\.\.|.", re.DOTALL)
PLAIN = ["0", "1", "2", "3", "0.5", "1/3", "0.01", "7", "40", "0.999"]
EXTREME = [
    *"-1 -0 0/0 1/0 100 101 500 501 65536 2147483648 4294967295 9223372036854775807 18446744073709551616".split(),
    *"1e-17 1e17 1e-60 1e60 1e154 1e-162 1e308 1.8e308 5e-324 1e-400 1e400 1e9999 1e-9999 1e99999999999".split(),
    *"0.99999999999999999999 1.00000000000000000001 inf -inf nan 0x10 1_0 1,5 1,234 20% .5 5. 1e \u22121".split(),
    "9" * 1999,
    "0." + "3" * 1990,
]
ODD = [
    *"\0\a\b\t\n\r\x1b\x7f\x85\x9b\xa0\u200b\u2028\u202e\u2066\ufeff\u0301\u0130\xdf\xe9\u03b1\u2082\xb2\u0663",
    *["\U0001f331", "\x1b[2J", "\r\n", "\xe9" * 70],
]
MARKS = [*"()[]{}\"'\\,;:=#+-*/^._ |<>&", "..", "(*", "*)", '"""']
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp1251", "shift_jis", "gbk"]


def times(rng: Random) -> range:
    """Mostly once, so that an input gets far."""
    return range(rng.choice([1, 1, 1, 1, 2, 2, 3, 6]))


def number(rng: Random) -> str:
    return rng.choice(PLAIN if rng.random() < 0.5 else EXTREME)


def span(rng: Random) -> str:
    return f"{number(rng)}..{number(rng)}" if rng.random() < 0.5 else rng.choice(["0..1", "0.4..0.6", "1..1", "1..2"])


def replaced(rng: Random, text: str, pattern: re.Pattern[str], template: str) -> str:
    """One match gives way to the template, in which `@` stands for the match."""
    matches = list(pattern.finditer(text))
    if not matches:
        return text
    match = rng.choice(matches)
    return text[: match.start()] + template.replace("@", match[0]) + text[match.end() :]


def rearranged(rng: Random, items: Sequence[T]) -> list[T]:
    """With an item dropped, repeated or moved, or with the end cut off."""
    result = list(items)
    if result:
        here, there = rng.randrange(len(result)), rng.randrange(len(result))
        match rng.randrange(6):
            case 0 | 1:
                del result[here]
            case 2:
                result[here:here] = [result[here]] * rng.choice([1, 1, 1, 2, 13, 101])
            case 3:
                result[here] = result[there]
            case 4:
                result[here], result[there] = result[there], result[here]
            case _:
                del result[here:]
    return result


def damaged(rng: Random, text: str, scraps: Sequence[str] = MARKS) -> str:
    """One edit that knows of numbers and tokens, but of no grammar."""
    place = rng.randint(0, len(text))
    match rng.randrange(6):
        case 0 | 1:
            return replaced(rng, text, NUMBER, number(rng))
        case 2:
            return "".join(rearranged(rng, TOKEN.findall(text)))
        case 3:
            return text[:place] + rng.choice(ODD) + text[place:]
        case 4:
            return replaced(rng, text, TOKEN, rng.choice(scraps))
        case _:
            return text[:place] + rng.choice(scraps) * rng.choice([1, 1, 1, 1, 2, 41, 5000]) + text[place:]


def corrupted(rng: Random, content: bytes) -> bytes:
    """One edit of the bytes, most often one that keeps the length."""
    place, width = rng.randint(0, len(content)), rng.choice([1, 1, 2, 4])
    match rng.randrange(8):
        case 0:
            return content[:place]
        case 1:
            return content[:place] + rng.randbytes(width) + content[place:]
        case 2 | 3:
            patch = rng.randbytes(width)
        case 4:
            patch = content[rng.randint(0, len(content)) :][: 8 * width]
        case _:
            patch = rng.choice([0, 1, 2, 256**width // 2 - 1, 256**width - 2, 256**width - 1]).to_bytes(width, "little")
    return content[:place] + patch + content[place + len(patch) :]


def saved(rng: Random, text: str) -> bytes:
    """As a file, now and then with other line ends, in another encoding, or corrupt."""
    if rng.random() < 0.05:
        text = text.replace("\n", rng.choice(["\r\n", "\r"]))
    content = text.encode(rng.choice(ENCODINGS) if rng.random() < 0.06 else "utf-8", errors="replace")
    return corrupted(rng, content) if rng.random() < 0.05 else content
