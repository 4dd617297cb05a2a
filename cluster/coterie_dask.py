"""Spreads the jobs of `coterie batch` over a Dask cluster. docs/batch.md has examples."""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from distributed import Client

Answer = dict[str, Any]

BAD_JOB = 2


def run_job(line: str, number: int, program: str, threads: int) -> Answer:
    """Runs one job. Only a missing answer raises and is retried, since a bad job stays bad."""
    # The blank lines give a job with no id the number that it has on one machine.
    process = subprocess.run(
        [program, "batch", f"--threads={threads}"],
        input="\n" * (number - 1) + line,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    if process.returncode not in (0, BAD_JOB) or not process.stdout:
        raise RuntimeError(f"{program} ended with status {process.returncode}. {process.stderr}")
    answer: Answer = json.loads(process.stdout)
    return answer


def job_id(line: str, number: int) -> object:
    try:
        return json.loads(line).get("id", number)
    except (ValueError, AttributeError):
        return number


def run_jobs(
    client: Client, lines: Iterable[str], *, program: str, threads: int = 1, retries: int = 3
) -> Iterator[Answer]:
    """Yields an answer for each job, in order. Dask itself moves the jobs of a lost worker."""
    jobs = [(line, number) for number, line in enumerate(lines, 1) if line.strip()]
    futures = [
        client.submit(
            run_job, *job, program, threads, retries=retries, priority=-job[1], pure=False
        )
        for job in jobs
    ]
    # Each future is popped, so that the cluster can free its answer once that is passed on.
    futures.reverse()
    for job in jobs:
        try:
            yield futures.pop().result()
        except Exception as error:  # noqa: BLE001 - whatever befell this job, the others go on.
            yield {"id": job_id(*job), "error": str(error).strip()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", help="a file with one JSON job a line")
    parser.add_argument("--scheduler", help="its address; without it, a cluster on this machine")
    parser.add_argument("--program", default="coterie", help="the program's path on the workers")
    parser.add_argument("--threads", type=int, default=1, help="for each job")
    parser.add_argument("--retries", type=int, default=3, help="of a job that gives no answer")
    args = parser.parse_args()
    try:
        with open(args.jobs, encoding="utf-8-sig") as file:
            lines = list(file)
        client = Client(args.scheduler) if args.scheduler else Client(dashboard_address=None)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    status = 0
    with client:
        answers = run_jobs(
            client, lines, program=args.program, threads=args.threads, retries=args.retries
        )
        for answer in answers:
            print(json.dumps(answer, separators=(",", ":")), flush=True)
            status = BAD_JOB if "error" in answer else status
    return status


if __name__ == "__main__":
    sys.exit(main())
