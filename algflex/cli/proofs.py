"""Commands that prove a claim, or check a proof."""

from typing import Annotated, Any

from typer import Argument, Option

import algflex
from algflex import files, limits
from algflex.cli.app import (
    Answer,
    CertificateFile,
    MaxNodes,
    StoreFile,
    command,
    positional,
    store_at,
)
from algflex.cli.graph_options import Reader


@command("algflex prove fibonacci phi --certificate phi.json")
def prove(
    rules: Any,
    read: Reader,
    words: Annotated[
        list[str] | None,
        Argument(
            metavar="SOURCE VALUE",
            help="The value is a formula such as 1+sqrt(3), or another source.",
            show_default=False,
        ),
    ] = None,
    latex: Annotated[bool, Option("--latex", help="Print the proof as LaTeX.")] = False,
    certificate: CertificateFile = None,
    store: StoreFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Decide whether λ is exactly a value."""
    text, value = positional(words, "source", "value")
    if certificate is not None:
        files.require_writable(certificate)
    proof = algflex.prove(
        read(text),
        value,
        rules=rules,
        max_nodes=max_nodes,
        store=store_at(store),
    )
    if certificate is not None:
        proof.write_certificate(certificate)
    return Answer(proof.to_latex if latex else proof.__str__, proof.to_json, proof.holds)


@command("algflex verify phi.json")
def verify(
    file: Annotated[str, Argument(metavar="FILE", help="A certificate, or - for standard input.")],
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Check a certificate, trusting nothing in it."""
    verification = algflex.verify(file, max_nodes=max_nodes)
    return Answer.of(verification, holds=verification.valid)
