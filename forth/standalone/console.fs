\ Printing, straight to the driver.

private

override : emit ( char -- )  console-emit ;
override : type ( addr u -- )  bounds ?do  i c@ emit  loop ;
