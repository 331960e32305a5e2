;;; purview-session-test.el --- Events and verdicts, without a daemon  -*- lexical-binding: t; -*-

(require 'cl-lib)
(require 'ert)
(require 'purview)

(defvar purview-test--sent nil "The requests sent, newest first, as (REQUEST . CALLBACK).")

(defmacro purview-test--with-buffer (text &rest body)
  "Run BODY in a buffer of TEXT whose requests are only collected."
  (declare (indent 1))
  `(cl-letf (((symbol-function 'purview--room-p) #'always)
             ((symbol-function 'purview--send) (lambda (&rest sent) (push (apply #'cons sent) purview-test--sent)))
             (purview-test--sent nil))
     (with-temp-buffer
       (insert ,text)
       (buffer-enable-undo)
       (purview-mode)
       (unwind-protect (progn ,@body) (purview-mode -1)))))

(defun purview-test--type (text)
  "Insert TEXT a character at a time, and send what is due."
  (mapc #'insert text)
  (purview--flush purview--own-session))

(defun purview-test--correct (start wrong right)
  "Answer the newest request with an automatic correction of WRONG at START to RIGHT."
  (funcall (cdar purview-test--sent)
           `(:verdicts [(:start ,start :end ,(+ start (length wrong)) :text ,wrong :verdict "correct"
                                :suggestions [,right] :probability 1.0 :auto t :message "Why")])))

(ert-deftest purview-sends-nothing-from-a-hook-and-merges-keys ()
  (purview-test--with-buffer "Old "
    (mapc #'insert "teh ")
    (should-not purview-test--sent)
    (purview-test--type "")
    (let ((request (caar purview-test--sent)))
      (should (equal (plist-get request :edits) [(:at 4 :del "" :ins "teh " :by typed)]))
      (should (equal (list (plist-get request :text) (plist-get request :at)) '("Old teh " 8))))
    (purview-test--type "more words here ")
    (should (= (length purview-test--sent) 1))))

(ert-deftest purview-corrects-behind-further-typing ()
  (purview-test--with-buffer ""
    (purview-test--type "wasnt ")
    (purview-test--type "he")
    (purview-test--correct 0 "wasnt" "wasn't")
    (should (equal (list (buffer-string) (point)) '("wasn't he" 10)))))

(ert-deftest purview-does-not-change-text-that-has-moved-on ()
  (dolist (meanwhile (list (lambda () (delete-char -1) (insert "ran "))
                           (lambda () (save-excursion (goto-char 1) (insert "teh ")))
                           (lambda () (goto-char 3))
                           (lambda () (setq buffer-read-only t))
                           (lambda () (run-hooks 'after-save-hook))
                           (lambda () (with-silent-modifications (delete-char -1) (insert "r")))))
    (purview-test--with-buffer ""
      (purview-test--type "teh ")
      (funcall meanwhile)
      (let ((text (buffer-string)))
        (purview-test--correct 0 "teh" "the")
        (should (equal (buffer-string) text))))))

(ert-deftest purview-bounds-what-it-sends ()
  (purview-test--with-buffer (mapconcat #'identity (make-list 50000 "word") " ")
    (purview-test--type " new ")
    (should (< (length (purview-msgpack-encode (caar purview-test--sent))) 1000))))
