"""A Krypton with one bug, to try `fuzz` on: it reads `Xor` as `Or`, and leaves the rest to `stepwright serve`."""

import json
import subprocess
import sys

with subprocess.Popen(["stepwright", "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as oracle:
    assert oracle.stdin and oracle.stdout
    for line in sys.stdin:
        request = json.loads(line)
        if "source" in request:
            request["source"] = request["source"].replace(" Xor ", " Or ")
        print(json.dumps(request), file=oracle.stdin, flush=True)
        reply = json.loads(oracle.stdout.readline())
        if request["op"] == "hello":
            reply |= {"name": "faulty", "version": "1.0", "languages": ["krypton"]}
        print(json.dumps(reply), flush=True)
