;;; purview-zmtp-test.el --- The codec and the framing  -*- lexical-binding: t; -*-

(require 'cl-lib)
(require 'ert)
(require 'purview-zmtp)

(ert-deftest purview-msgpack-replaces-what-utf-8-cannot-hold ()
  (should (equal (purview-msgpack-decode (purview-msgpack-encode (string ?a #xd800 #x3fffff ?é)))
                 "a\ufffd\ufffdé")))

(ert-deftest purview-msgpack-refuses-bad-input ()
  (dolist (bytes (list "" "\xc1" "\xa5\ ab" "\xdd\xff\xff\xff\xff" "\1\2" "\x81\1\2"
                       (apply #'unibyte-string (make-list 100 #x91))))
    (should-error (purview-msgpack-decode bytes) :type 'purview-msgpack-error)))

(defun purview-zmtp-test--feed (bytes piece-size)
  "Return what happens when BYTES arrive in pieces of PIECE-SIZE."
  (let* (events
         (pipe (make-pipe-process :name "fake" :noquery t)))
    (cl-letf (((symbol-function 'make-network-process) (lambda (&rest _) pipe))
              ((symbol-function 'process-send-string) (lambda (_ sent) (push (list 'sent sent) events))))
      (purview-zmtp-connect "unused" (lambda () (push 'ready events)) (lambda (message) (push message events))
                            (lambda (_) (push 'closed events)))
      (dolist (piece (seq-partition bytes piece-size))
        (purview-zmtp--filter pipe piece)))
    (delete-process pipe)
    (cdr (nreverse events))))

(ert-deftest purview-zmtp-reads-frames-however-they-are-cut ()
  (let* ((long (make-string 300 ?x))
         (bytes (concat purview-zmtp--greeting "\4\6\5READY" "\0\2hi" "\4\11\4PING\0\0ab" "\2\0\0\0\0\0\0\1\54" long)))
    (dolist (size '(1 7 4096))
      (should (equal (purview-zmtp-test--feed bytes size)
                     `((sent ,(concat "\4\34" purview-zmtp--ready)) ready "hi" (sent "\4\7\4PONGab") ,long))))))

(ert-deftest purview-zmtp-hangs-up-on-a-stranger ()
  (should (equal (purview-zmtp-test--feed (make-string 80 ?x) 80) '(closed)))
  (should (eq 'closed (car (last (purview-zmtp-test--feed (concat purview-zmtp--greeting "\2\1\0\0\0\0\0\0\0") 9))))))
