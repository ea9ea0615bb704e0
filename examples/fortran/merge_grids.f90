! merge_grids GRIDS OUT: the recipe merge, as the command runs it.
program merge_grids
  use support
  implicit none
  type(mwcdr_session) :: session
  type(mwcdr_job) :: job
  character(:), allocatable :: text
  integer :: number, level

  call check(session%create())
  call check(job%create(session, "merge"))
  call check(job%add_input(argument(1)))
  call check(job%set_parameter("keep-thin", "true"))
  call check(job%configure("output", argument(2)))
  call check(job%run())

  number = 1
  do while (job%message(number, level, text) == mwcdr_ok)
    if (level == mwcdr_warning) write (error_unit, "(2a)") "warning: ", text
    number = number + 1
  end do
  number = 1
  do while (job%output(number, text) == mwcdr_ok)
    print "(a)", text
    number = number + 1
  end do

  deallocate (text)
  call job%destroy()
  call session%destroy()
end program
