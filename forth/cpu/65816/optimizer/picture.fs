\ The compile-time picture of the stacks: an operand for each of the top items, the top first.
\ Moving, copying or dropping an item lays down no code. An entry of 0 is a cell that has not been
\ touched. X stands still until the picture is settled.
\
\   after `5 swap`     items:  in-y  #5  0 ...     home: -2
\
\ The variables lie side by side, and are handled in stretches:
\
\   left  right  return-items  items  home  a-copy  known-depth  growth
\   |-- `used?` and `rename` ------|        |-- `assume-nothing` -----|
\   |-- `empty-picture` ------------------|
\                |-- a branch keeps a copy ---------------------------|

private

8 constant /return-items
16 constant /items
\ The offset of each one's last entry.
/return-items 2 - constant last-return-item
/items 2 - constant last-item

\ The items that a token works on.
variable left
variable right

\ What `>r` has taken, and no instruction has pushed yet.
create return-items  /return-items allot
create items  /items allot
\ Bytes by which X will go up.
variable home
\ An operand that A is a copy of, or 0.
variable a-copy
\ Bytes that the stack is known to have from X on.
variable known-depth
\ Bytes by which the stack may have grown past the last check for overflow.
variable growth

growth cell+ return-items - constant /picture
growth cell+ a-copy - constant /assumptions

\ The value of `dp` at which N and Z were last known to describe A.
variable flags-at

\ Keeps a place on the stack positive, for an item that belongs below X.
32 constant stack-bias

\ Tell whether any item is this operand. `set-false` ends a word by making the top cell false.
asm used? ( operand -- flag )
    tya
    ldy #home-left
@entry:
    dey
    dey
    jmi `set-false`
    cmp left,y
    bne @entry
    ldy #-1
    rts
`set-false`:
    ldy #0
    rts
end-asm

\ Make every item that is operand1 be operand2.
asm rename ( operand1 operand2 -- )
    sty tmp
    ldy #home-left-2
@entry:
    lda left,y
    cmp 0,x
    bne @next
    lda tmp
    sta left,y
@next:
    dey
    dey
    bpl @entry
    jmp `2drop`
end-asm

\ These shift u bytes of an array to add or remove its first entry.
: shift-in ( operand addr u -- )  over dup 2 + rot cmove> ! ;
: shift-out ( addr u -- )  over 2 + -rot cmove ;

\ Items are named by their depth in bytes. `stack-slot` is the place that one has under an empty Y.
: stack-slot ( bytes -- operand )  home @ + [ stack-bias 2 - ] literal + on-stack operand! ;
\ Give an item, and see that the run checks for it.
: item ( bytes -- operand )
  dup home @ + 2 + require-depth  dup items + @ ?dup if nip else stack-slot then ;

: push-item ( operand -- )  items last-item shift-in  -2 home +! ;
: pop-item ( -- operand )  0 item  items last-item shift-out  2 home +! ;
: pop-left ( -- )  pop-item left ! ;
: pop-two ( -- )  pop-item right ! pop-left ;
: exchange ( -- )  left 2@ swap left 2! ;

: register? ( operand -- flag )  mode in-a 1- > ;
: in-a? ( operand -- flag )  dup in-a = swap a-copy @ = or ;
: a-busy? ( -- flag )  in-a used? ;
: right-number ( -- x flag )  right @ dup number-of swap immediate-operand? ;
: flags-set ( -- )  dp @ flags-at ! ;

\ These lay down moves, whether or not an item needs what they overwrite.
: lda, ( operand -- )
  dup in-a? if drop exit then
  dup in-y = if tya-op byte, else dup lda-op op, then  a-copy ! flags-set ;
: sta, ( operand -- )
  dup in-y = if  tay-op byte, flags-set  else dup sta-op op, then  a-copy ! ;
\ What is in this place has changed, so A is no copy of it.
: changed ( operand -- )  a-copy @ = if 0 a-copy ! then ;

\ Move the items that are in A to this place.
: move-a ( operand -- )  dup sta,  in-a swap rename ;

\ What to add to an operand for the next cell.
$200 constant next-place

\ There are as many temporaries as there can be items, so one is always free.
: free-temp ( -- operand )  temps in-direct-page operand!  begin dup used? while next-place + repeat ;
: note-temp ( operand -- )  place-of 2 + temps-end @ max temps-end ! ;

\ Both leave no item in A. `spill-a` also leaves Y as it is.
: spill-a ( -- )  a-busy? if  free-temp dup note-temp move-a  then ;
: free-a ( -- )  a-busy? in-y used? 0= and if in-y move-a then  spill-a ;

\ Get the left item into A: to look at it, or to change it there.
: fetch-left ( -- )  left @ in-a? 0= if  free-a left @ lda,  then ;
: take-left ( -- )  fetch-left  0 left !  free-a  0 a-copy ! ;

\ The instruction just laid down has left a new item in A.
: computed ( -- )  0 a-copy ! flags-set  in-a push-item ;

\ The cursor has just passed the number.
: generate-literal ( x -- )  drop  cursor @ 2 - in-queue operand! push-item ;
: generate-dup ( -- )  0 item push-item ;
: generate-drop ( -- )  pop-item drop ;
: generate-over ( -- )  2 item push-item ;
: generate-swap ( -- )  pop-item pop-item swap push-item push-item ;
: generate-rot ( -- )  pop-item pop-item pop-item >r push-item push-item r> push-item ;

: generate->r ( -- )  pop-item return-items last-return-item shift-in ;
\ 1 is the top cell.
: on-return ( bytes -- operand )  on-return-stack operand! ;
: generate-r@ ( -- )  return-items @ dup 0= if drop 1 on-return then push-item ;
: generate-r> ( -- )
  return-items @ if  generate-r@  return-items last-return-item shift-out
  else  tidy pla-op byte, computed  then ;
