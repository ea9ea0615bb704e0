! The layer temperatures that MSU would see over one model column: the US standard atmosphere.
program model_column
  use, intrinsic :: iso_fortran_env, only: real64
  use support
  implicit none
  real, parameter :: pressure(*) = [1000., 700., 500., 350., 226.32, 54.75, 8.68, 1.11]  ! hPa
  real, parameter :: kelvin(*) = [287.43, 268.57, 251.92, 235.39, 216.65, 216.65, 228.65, 270.65]
  character(*), parameter :: layers(*) = ["TLT", "TMT", "TTS", "TLS"]
  type(mwcdr_session) :: session
  type(mwcdr_job) :: job
  type(mwcdr_dataset) :: column, result
  real(real64) :: value
  integer :: i

  call check(column%create())
  call check(column%put("pressure", "level", pressure))
  call check(column%put("temperature", "level", kelvin))
  call check(column%put("surface_pressure", 1013.25))
  call check(column%put("skin_temperature", 288.15))
  call check(column%put("land_fraction", 1.0))

  call check(session%create())
  call check(job%create(session))
  call check(job%add_dataset(column))
  call check(job%add_step("forward-column:instrument=MSU"))
  call check(job%configure("keep-results", "true"))
  call check(job%run())
  call check(job%take_result(result))

  do i = 1, size(layers)
    call check(result%get(layers(i), value))
    print "(a, 1x, f0.2, a)", layers(i), value, " K"
  end do

  call result%destroy()
  call column%destroy()
  call job%destroy()
  call session%destroy()
end program
