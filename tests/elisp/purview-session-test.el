;;; purview-session-test.el --- Events and verdicts, without a daemon  -*- lexical-binding: t; -*-

(require 'cl-lib)
(require 'ert)
(require 'purview)

(defvar purview-test--sent nil "The requests sent, newest first, as (REQUEST . CALLBACK).")

(defmacro purview-test--with-buffer (text &rest body)
  "Run BODY in a buffer of TEXT whose requests are only collected."
  (declare (indent 1))
  `(cl-letf (((symbol-function 'purview--can-send-p) #'always)
             ((symbol-function 'purview--ensure-connection) #'ignore)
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
  (purview--send-next purview--session))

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
      (should (equal (mapcar (lambda (edit) (butlast edit 2)) (plist-get request :edits))
                     '((:at 4 :del "" :ins "teh " :by typed))))
      (should (length= (plist-get (aref (plist-get request :edits) 0) :gaps) 4))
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

(ert-deftest purview-late-repeated-and-reordered-replies-never-spoil-text ()
  "Every \"teh\" that was sent is answered, at random.  Only a whole word \"teh\" may ever change."
  (dotimes (seed 60)
    (random (format "seed %d" seed))
    (let ((purview--connection-state 'ready) purview--callbacks replies)
      (cl-letf (((symbol-function 'purview-zmtp-send)
                 (lambda (_ bytes) (push (purview-test--reply (purview-msgpack-decode bytes)) replies))))
        (with-temp-buffer
          (purview-mode)
          (dotimes (_ 150)
            (pcase (random 8)
              (0 (goto-char (1+ (random (1+ (buffer-size))))) (purview--after-command))
              (1 (unless (bobp) (delete-char -1)))
              (2 (insert (seq-random-elt "x ")))
              (3 (with-silent-modifications (insert "y")))
              ((or 4 5) (purview-test--type " teh "))
              (_ (when replies
                   (let ((before (buffer-string))
                         (place (point)))
                     (purview--receive (nth (random (min 3 (length replies))) replies))
                     (should (= (point) place))
                     (should (equal (replace-regexp-in-string "\\<teh\\>" "the" before)
                                    (replace-regexp-in-string "\\<teh\\>" "the" (buffer-string)))))))))
          (purview-mode -1))))))

(defun purview-test--reply (request)
  "Return the bytes of a reply to REQUEST that corrects each word \"teh\"."
  (let ((text (or (plist-get request :text) ""))
        (from 0)
        verdicts)
    (while (string-match "\\<teh " text from)
      (let ((start (+ (plist-get request :start) (match-beginning 0))))
        (setq from (match-end 0))
        (push `(:start ,start :end ,(+ start 3) :text "teh" :verdict "correct" :suggestions ["the"]
                       :probability 1.0 :auto t :message "Why")
              verdicts)))
    (purview-msgpack-encode `(:id ,(plist-get request :id) :verdicts ,(vconcat (nreverse verdicts))))))

(ert-deftest purview-fuzzed-bytes-are-read-or-refused ()
  (random "bytes")
  (let ((good (purview-test--reply '(:id 1 :start 0 :text "teh teh "))))
    (dotimes (_ 2000)
      (let ((bytes (copy-sequence good)))
        (dotimes (_ (1+ (random 3)))
          (aset bytes (random (length bytes)) (random 256)))
        (should (condition-case nil (progn (purview-msgpack-decode bytes) t) (purview-msgpack-error t)))))))

(ert-deftest purview-marks-grow-stronger-and-differ-by-verdict ()
  (let ((faces (mapcar (lambda (pair) (purview--faces (list :verdict (car pair) :probability (cdr pair))))
                       '(("correct" . 0.2) ("correct" . 0.7) ("correct" . 0.99) ("error" . 0.7)))))
    (should (= (length (delete-dups faces)) 4))))

(ert-deftest purview-takes-no-keys-and-no-local-program ()
  (map-keymap (lambda (key _) (should (eq key 'menu-bar))) (alist-get 'purview-mode minor-mode-map-alist))
  (should (risky-local-variable-p 'purview-program))
  (with-temp-buffer
    (setq-local purview-program "sh")
    (should-not (string-suffix-p "/sh" (or (ignore-errors (purview--executable)) "")))))

(ert-deftest purview-mends-traces-and-takes-back-capitals-stray-keys-and-doubled-words ()
  (pcase-dolist (`(,wrong ,right ,said) '(("the" "The" "the → The") ("i" "I" "i → I") ("WE" "We" "WE → We")
                                          ("min8tes" "minutes" "min8tes → minutes") (",aker" "maker" ",aker → maker")
                                          ("hoped,but" "hoped, but" "hoped,but → hoped, but")
                                          ("to to" "to" "to to → to") ("to\nto" "to" "to to → to")))
    (purview-test--with-buffer "So. "
      (setq purview--announced nil)
      (purview-test--type (concat wrong " on"))
      (purview-test--correct 4 wrong right)
      (should (equal (buffer-string) (concat "So. " right " on")))
      (should (eobp))
      (should (string-prefix-p (concat "Purview: " said " (") (purview--echo-line)))
      (should (equal (mapcar (lambda (trace) (buffer-substring (overlay-start trace) (overlay-end trace))) purview--traces)
                     (list right)))
      (purview-take-back)
      (purview--prune-traces purview--session)
      (should (equal (list (buffer-string) purview--traces) (list (concat "So. " wrong " on") nil))))))

(ert-deftest purview-heeds-case-in-looking-for-an-identifier-when-only-case-would-change ()
  (purview-test--with-buffer "Paris\nWROD\n"
    (should-not (purview--used-elsewhere-p "pARIS" "Paris"))
    (should (purview--used-elsewhere-p "wrod" "word"))))

(ert-deftest purview-auto-may-be-slips-in-a-file ()
  (should (safe-local-variable-p 'purview-auto 'slips)))
