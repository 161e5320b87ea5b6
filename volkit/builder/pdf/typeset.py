"""Typst as a program: SOURCE PDF FONTS. Within the build, its one long call would ignore Ctrl-C."""

import sys

if __name__ == "__main__":
    import typst

    source, pdf, fonts = sys.argv[1:]
    try:
        typst.compile(source, output=pdf, font_paths=[fonts], ignore_system_fonts=True)
    except (RuntimeError, typst.TypstError) as error:
        sys.exit(str(error))
