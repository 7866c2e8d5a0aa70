"""Scans and photos. Only the sandbox's picture lane imports this: it takes hundreds of megabytes."""

import os

# Unless told before it loads, onnxruntime reports its use to Microsoft and keeps a device id on disk.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
