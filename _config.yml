title: Crude-oil volatility
author: the volkit developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.*, _build, benchmarks, dist, tests, volkit, "**.ipynb_checkpoints"]
bibtex_bibfiles: [book/references.bib]

# For a plain `jupyter-book build .`; `volkit build` executes the notebooks with papermill.
execute:
  execute_notebooks: force
  timeout: -1

parse:
  myst_enable_extensions: [colon_fence, dollarmath]

html:
  favicon: book/static/favicon.svg

sphinx:
  extra_extensions:
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx_exercise
    - volkit.builder.extension
  config:
    autodoc_member_order: bysource
    autodoc_typehints: none
    default_role: code
    napoleon_use_ivar: true
    toc_object_entries: false
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    html_context: {default_mode: auto}
    html_theme_options:
      navbar_persistent: []
      home_page_in_toc: true
      use_download_button: true
    nb_code_prompt_show: Show the set-up
    nb_code_prompt_hide: Hide the set-up
    html_static_path: [book/static]
    html_css_files: [book.css]
    nb_execution_raise_on_error: true
    nb_merge_streams: true
