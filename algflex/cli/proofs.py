"""Commands that prove a claim, or check a proof."""

import functools
import os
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


@command("algflex prove fibonacci phi -o proof.tex --certificate phi.json")
def prove(
    rules: Any,
    read: Reader,
    words: Annotated[
        list[str] | None,
        Argument(
            metavar="SOURCE VALUE",
            help="The source is a scheme, a work's name, or a file of a graph or an automaton. "
            'The value is a formula such as "1+sqrt(3)", a number that export wrote as JSON, '
            "or another source.",
            show_default=False,
        ),
    ] = None,
    latex: Annotated[
        bool, Option("--latex", help="Print the proof as a fragment of LaTeX.")
    ] = False,
    output: Annotated[
        str | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write the proof as a LaTeX document (.tex), Markdown (.md) or text (.txt).",
        ),
    ] = None,
    certificate: CertificateFile = None,
    store: StoreFile = None,
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Decide whether λ is exactly a value, and write out the proof."""
    text, value = positional(words, "source", "value")
    if output is not None and output != "-":
        from algflex.proof.prove import SUFFIXES  # other commands start without it

        files.suffix_of(output, (".tex",) if latex else SUFFIXES)
    # If only the value is a file, all the options for a graph file are meant for it.
    for_value = text != "-" and not os.path.exists(text) and os.path.isfile(value)
    proof = algflex.prove(
        text if for_value else read(text),
        read(value) if for_value else read.claim(value),
        rules=rules,
        max_nodes=max_nodes,
        store=store_at(store),
    )
    if certificate is not None:
        proof.write_certificate(certificate)
    if output == "-":
        whole = functools.partial(proof.to_latex, document=True)
        return Answer(whole if latex else proof.__str__, proof.to_json, proof.holds)
    if output is not None:
        proof.write(output)
        return Answer(proof.summary, proof.to_json, proof.holds)
    return Answer(proof.to_latex if latex else proof.__str__, proof.to_json, proof.holds)


@command("algflex verify phi.json")
def verify(
    file: Annotated[str, Argument(metavar="FILE", help="A certificate, or - for standard input.")],
    max_nodes: MaxNodes = limits.SOLVE_NODES,
) -> Answer:
    """Check a certificate, trusting nothing in it."""
    verification = algflex.verify(file, max_nodes=max_nodes)
    return Answer.of(verification, holds=verification.valid)
