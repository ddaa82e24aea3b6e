title: Family life courses
author: the famhelpers contributors
copyright: "2026"
only_build_toc_files: true
execute:
  execute_notebooks: "off"  # famhelpers build runs the notebooks first, with papermill
parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]
html:
  home_page_in_navbar: true
bibtex_bibfiles: [references.bib]
sphinx:
  extra_extensions: [sphinx-mathjax-offline, sphinx.ext.autodoc, sphinx.ext.napoleon]
  config:
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    autodoc_typehints: none
    bibtex_reference_style: author_year
    default_role: code
    html_show_search_summary: false  # summaries are fetched, which a book opened from disk cannot do
    myst_heading_anchors: 3
    napoleon_use_ivar: true
    toc_object_entries: false  # or the menu of every page sifts through all the names of the API reference
    html_theme_options:
      collapse_navbar: true  # or every page lists the pages of every edition, which takes long to render
      navbar_persistent: []  # or a second search button takes a bar of its own
      use_fullscreen_button: false
      use_download_button: true
      search_bar_text: Search this book
