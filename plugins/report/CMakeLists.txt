find_package(PNG REQUIRED)
mwcdr_add_plugin(report
  SOURCES chart.cpp finding_figures.cpp html.cpp map_figure.cpp merge_figures.cpp mosaics.cpp
          quality_section.cpp record_section.cpp report.cpp term_figures.cpp
  LIBRARIES mwcdr::datasets mwcdr::quality mwcdr::trends PNG::PNG)
