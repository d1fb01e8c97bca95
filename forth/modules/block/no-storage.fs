\ The error of the block and file words on a machine that has nowhere to keep them.

private

create storage-messages
  no-storage-error message: No storage is attached
end-messages
override : error-text ( code -- addr u )  storage-messages message? 0= if error-text then ;

: no-storage ( -- )  no-storage-error throw ;
