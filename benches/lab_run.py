"""One run of the Lab experiment: carries out the job in the current folder, prints its row."""

import json
import pickle
from dataclasses import asdict
from pathlib import Path

JOB_FILE = "job.hex"  # A pickle in hexadecimal, since Lab writes only text.

if __name__ == "__main__":
    job = pickle.loads(bytes.fromhex(Path(JOB_FILE).read_text()))
    print(json.dumps(asdict(job.run(Path.cwd()))))
