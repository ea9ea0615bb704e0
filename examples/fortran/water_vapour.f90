! Water vapour and cloud liquid from a program's own arrays: three AMSU-A footprints over the sea.
program water_vapour
  use, intrinsic :: iso_fortran_env, only: int8, real64
  use support
  implicit none
  integer, parameter :: views = 3
  type(mwcdr_session) :: session
  type(mwcdr_job) :: job
  type(mwcdr_dataset) :: swath, result
  real :: kelvin(views, 1, 2)
  real(real64), allocatable :: vapour(:, :), liquid(:, :)
  integer :: view

  kelvin(:, 1, 1) = [211.89, 221.87, 239.85]
  kelvin(:, 1, 2) = [181.38, 198.84, 225.04]
  call check(swath%create_swath("NOAA-15", "AMSU-A", "brightness", [1, 2], [23.8_real64, 31.4_real64], 1, views))
  call check(swath%put("brightness_temperature", "fov scan channel", kelvin))
  call put_views("latitude", [5., 5., 5.])
  call put_views("longitude", [-150., -149., -148.])
  call put_views("zenith_angle", [28., 28., 28.])
  call put_views("model_temperature", [301., 301., 301.])
  call put_views("model_wind", [6., 8., 10.])
  call check(swath%put("surface_type", "fov scan", reshape([0_int8, 0_int8, 0_int8], [views, 1])))

  call check(session%create())
  call check(job%create(session))
  call check(job%add_dataset(swath))
  call check(job%add_step("retrieve-a"))
  call check(job%configure("keep-results", "true"))
  call check(job%run())
  call check(job%take_result(result))

  call check(result%get("TPW", vapour))
  call check(result%get("CLW", liquid))
  do view = 1, views
    print "(a, f0.1, a, f4.2, a)", "vapour ", vapour(view, 1), " mm, liquid ", liquid(view, 1), " mm"
  end do

  deallocate (vapour, liquid)
  call result%destroy()
  call swath%destroy()
  call job%destroy()
  call session%destroy()

contains

  subroutine put_views(name, values)
    character(*), intent(in) :: name
    real, intent(in) :: values(views)
    call check(swath%put(name, "fov scan", reshape(values, [views, 1])))
  end subroutine

end program
