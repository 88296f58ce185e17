"""Builds the wheel with the standard library alone, so that it needs no package index, whatever is installed."""

from __future__ import annotations

import base64
import hashlib
import json
import zipfile
from pathlib import Path

HERE = Path(__file__).parent
PROJECT = HERE.parent


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Pack the package with its built engine, and return the wheel's name. This is the hook of PEP 517."""
    if not (HERE / "bridge_lab" / "built" / "engine.js").exists():
        raise SystemExit("The engine has not been built. Run `npm ci` in the folder above, and try again.")
    manifest = json.loads((PROJECT / "package.json").read_text("utf-8"))
    name = f"bridge_lab-{manifest['version']}"
    metadata = [
        "Metadata-Version: 2.1",
        "Name: bridge-lab",
        f"Version: {manifest['version']}",
        f"Summary: {manifest['description']}",
        f"License: {manifest['license']}",
        "Requires-Python: >=3.9",
        "Requires-Dist: numpy>=1.21",
        "Provides-Extra: notebook",
        'Requires-Dist: anywidget>=0.9; extra == "notebook"',
    ]
    tags = ["Wheel-Version: 1.0", "Generator: bridge-lab", "Root-Is-Purelib: true", "Tag: py3-none-any"]
    files = {
        path.relative_to(HERE).as_posix(): path.read_bytes()
        for path in sorted((HERE / "bridge_lab").rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }
    files[f"{name}.dist-info/LICENSE"] = (PROJECT / "LICENSE").read_bytes()
    files[f"{name}.dist-info/METADATA"] = "\n".join([*metadata, ""]).encode()
    files[f"{name}.dist-info/WHEEL"] = "\n".join([*tags, ""]).encode()
    record = [f"{path},sha256={_digest(data)},{len(data)}" for path, data in files.items()]
    files[f"{name}.dist-info/RECORD"] = "\n".join([*record, f"{name}.dist-info/RECORD,,", ""]).encode()
    wheel = f"{name}-py3-none-any.whl"
    with zipfile.ZipFile(Path(wheel_directory) / wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in files.items():
            archive.writestr(path, data)
    return wheel


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
