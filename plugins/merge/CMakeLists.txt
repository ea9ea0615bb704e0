mwcdr_add_plugin(merge
  SOURCES constellation.cpp drift.cpp equations.cpp estimator.cpp fits.cpp fits_offsets.cpp
          intake.cpp join.cpp merge_layer.cpp merge_step.cpp month_table.cpp noise.cpp options.cpp output.cpp
          output_fit.cpp parameters.cpp pentads.cpp plugin.cpp remarks.cpp samples.cpp
          selection.cpp series.cpp support.cpp uncertainty.cpp zonal.cpp
  LIBRARIES mwcdr::datasets mwcdr::least_squares mwcdr::surface)
