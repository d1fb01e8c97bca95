\ The driver of a board that has no files.

private

: open-file ( addr u fam -- fileid ior )  no-storage ;
: create-file ( addr u fam -- fileid ior )  no-storage ;
: close-file ( fileid -- ior )  no-storage ;
: read-file ( addr u1 fileid -- u2 ior )  no-storage ;
: write-file ( addr u fileid -- ior )  no-storage ;
: file-position ( fileid -- ud ior )  no-storage ;
: reposition-file ( ud fileid -- ior )  no-storage ;
: file-size ( fileid -- ud ior )  no-storage ;
: resize-file ( ud fileid -- ior )  no-storage ;
: flush-file ( fileid -- ior )  no-storage ;
: delete-file ( addr u -- ior )  no-storage ;
: rename-file ( addr1 u1 addr2 u2 -- ior )  no-storage ;
