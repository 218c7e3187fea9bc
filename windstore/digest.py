"""Short digests that tell whether a job's inputs have changed."""

import hashlib


def digest(*parts: object) -> str:
    """Of arrays, bytes, and anything whose `repr` is the same in every process."""
    state = hashlib.sha256()
    for part in parts:
        if hasattr(part, "tobytes"):
            part = part.tobytes()
        content = part if isinstance(part, bytes) else repr(part).encode()
        state.update(len(content).to_bytes(8, "little"))
        state.update(content)
    return state.hexdigest()[:24]
