! decode_orbit FILE: the mean temperature of each channel of a level 1 file.
program decode_orbit
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use, intrinsic :: iso_fortran_env, only: real64
  use support
  implicit none
  type(mwcdr_session) :: session
  type(mwcdr_job) :: job
  type(mwcdr_dataset) :: swath
  real(real64), allocatable :: channel(:), kelvin(:, :, :), valid(:)
  integer :: i

  call check(session%create())
  call check(job%create(session))
  call check(job%add_input(argument(1)))
  call check(job%configure("keep-results", "true"))
  call check(job%run())
  call check(job%take_result(swath))

  call check(swath%get("channel", channel))
  call check(swath%get("brightness_temperature", kelvin))  ! (fov, scan, channel)
  do i = 1, size(channel)
    valid = pack(kelvin(:, :, i), .not. ieee_is_nan(kelvin(:, :, i)))
    if (size(valid) > 0) print "(a, i0, 1x, f0.3, a)", "channel ", nint(channel(i)), sum(valid)/size(valid), " K"
  end do

  deallocate (channel, kelvin, valid)
  call swath%destroy()
  call job%destroy()
  call session%destroy()
end program
