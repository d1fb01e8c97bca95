\ What the block module needs besides the two words of the user's block driver.

private

\ The driver may `override` this, if it can tell whether a card or a disk is there.
: block-device? ( -- flag )  -1 ;
