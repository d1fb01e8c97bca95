; um*: the product's low cell replaces the second factor. Keeps the first; changes X and Y.
; in: s0 s1 s2 s3
; out: s2 s3 s4 a
;
; Long multiplication in two rows, one for each byte of the second factor. A row uses up its byte,
; leaves a finished byte of the product in that place, and hands the rest of its sum to the next.
;
;     row 1:  A s4 s2  =  s1 s0 * s2
;     row 2:  A s4 s3  =  s1 s0 * s3  +  A s4
    lda #0
    sta s4
    ldx #$FE            ; -2, as an index wraps within zero page
@row:
    ldy #8
    lsr z:s4,x          ; s2, then s3
@bit:
    bcc @halve
    pha
    clc
    lda s4
    adc s0
    sta s4
    pla
    adc s1
@halve:
    ror                 ; takes in the sum's carry, or the 0 that skipped the sum
    ror s4
    ror z:s4,x          ; a bit of the product in, the factor's next bit out
    dey
    bne @bit
    inx
    bne @row
    rts
