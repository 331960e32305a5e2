;;; purview-msgpack.el --- MessagePack for Purview  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Maps are property lists with keyword keys, and arrays are vectors.
;; nil, t and :false stand for nil, true and false.  An empty map is
;; read as nil.  Extension types are refused.

;;; Code:

(define-error 'purview-msgpack-error "Bad MessagePack")

(defconst purview-msgpack--max-depth 32
  "How deeply arrays and maps may nest in what is read.")

;;;; Writing

(defun purview-msgpack-insert-integer (value size)
  "Insert the integer VALUE as SIZE bytes, most significant first."
  (while (> size 0)
    (setq size (1- size))
    (insert (logand (ash value (* -8 size)) 255))))

(defun purview-msgpack--insert-sized (value formats)
  "Insert VALUE in the first of FORMATS that can hold it.
Each is (LIMIT TAG SIZE), where SIZE 0 puts VALUE in the tag itself."
  (while (and formats (>= (if (< value 0) (lognot value) value) (caar formats)))
    (pop formats))
  (pcase (car formats)
    (`(,_ ,tag 0) (insert (logand (logior tag value) 255)))
    (`(,_ ,tag ,size) (insert tag) (purview-msgpack-insert-integer value size))
    (_ (signal 'purview-msgpack-error (list "Too large" value)))))

(defun purview-msgpack--float-bits (value)
  "Return the 64 bits of the float VALUE."
  (pcase-let* ((`(,fraction . ,exponent) (frexp (abs value)))
               (magnitude
                (cond ((isnan value) (ash #xfff 51))
                      ((= (abs value) 1.0e+INF) (ash #x7ff 52))
                      ((zerop value) 0)
                      ((< exponent -1021) (truncate (ldexp (abs value) 1074)))
                      (t (+ (ash (+ exponent 1021) 52)
                            (truncate (ldexp fraction 53)))))))
    (logior (if (< (copysign 1.0 value) 0) (ash 1 63) 0) magnitude)))

(defun purview-msgpack-unicode (string)
  "Return STRING with U+FFFD for each character that UTF-8 cannot hold."
  (setq string (string-to-multibyte string))
  (if (= (length string) (string-bytes string))
      string
    (replace-regexp-in-string "[^\0-\ud7ff\ue000-\U0010ffff]" "\ufffd"
                              string t t)))

(defun purview-msgpack--insert-string (string)
  "Insert STRING as UTF-8."
  (let ((bytes (encode-coding-string (purview-msgpack-unicode string)
                                     'utf-8-unix)))
    (purview-msgpack--insert-sized
     (length bytes)
     '((32 #xa0 0) (#x100 #xd9 1) (#x10000 #xda 2) (#x100000000 #xdb 4)))
    (insert bytes)))

(defun purview-msgpack--insert (value)
  "Insert VALUE in the current buffer, which is unibyte."
  (cond
   ((null value) (insert #xc0))
   ((eq value :false) (insert #xc2))
   ((eq value t) (insert #xc3))
   ((integerp value)
    (purview-msgpack--insert-sized
     value
     (if (< value 0)
         '((32 #xe0 0) (#x80 #xd0 1) (#x8000 #xd1 2) (#x80000000 #xd2 4)
           (#x8000000000000000 #xd3 8))
       '((128 0 0) (#x100 #xcc 1) (#x10000 #xcd 2) (#x100000000 #xce 4)
         (#x10000000000000000 #xcf 8)))))
   ((floatp value)
    (insert #xcb)
    (purview-msgpack-insert-integer (purview-msgpack--float-bits value) 8))
   ((stringp value) (purview-msgpack--insert-string value))
   ((keywordp value)
    (purview-msgpack--insert-string (substring (symbol-name value) 1)))
   ((symbolp value) (purview-msgpack--insert-string (symbol-name value)))
   ((vectorp value)
    (purview-msgpack--insert-sized (length value)
                                   '((16 #x90 0)
                                     (#x10000 #xdc 2)
                                     (#x100000000 #xdd 4)))
    (mapc #'purview-msgpack--insert value))
   ((keywordp (car-safe value))
    (purview-msgpack--insert-sized (/ (length value) 2)
                                   '((16 #x80 0)
                                     (#x10000 #xde 2)
                                     (#x100000000 #xdf 4)))
    (mapc #'purview-msgpack--insert value))
   (t (signal 'purview-msgpack-error (list "Cannot encode" value)))))

(defun purview-msgpack-encode (value)
  "Return VALUE as a unibyte string of MessagePack."
  (with-temp-buffer
    (set-buffer-multibyte nil)
    (purview-msgpack--insert value)
    (buffer-string)))

;;;; Reading

(defun purview-msgpack--need (size)
  "Signal an error unless SIZE more bytes follow point."
  (when (> size (- (point-max) (point)))
    (signal 'purview-msgpack-error '("Cut short"))))

(defun purview-msgpack-read-integer (size)
  "Read an unsigned integer of SIZE bytes at point."
  (purview-msgpack--need size)
  (let ((value 0))
    (dotimes (_ size)
      (setq value (logior (ash value 8) (following-char)))
      (forward-char))
    value))

(defun purview-msgpack--read-signed (size)
  "Read a signed integer of SIZE bytes."
  (let ((value (purview-msgpack-read-integer size)))
    (- value (ash (ash value (- 1 (* 8 size))) (* 8 size)))))

(defun purview-msgpack--read-float (size fraction-bits)
  "Read a float of SIZE bytes, FRACTION-BITS of them its fraction."
  (let* ((bits (purview-msgpack-read-integer size))
         (one (ash 1 fraction-bits))
         (highest (1- (ash 1 (- (* 8 size) fraction-bits 1))))
         (exponent (logand (ash bits (- fraction-bits)) highest))
         (fraction (logand bits (1- one))))
    (* (if (zerop (ash bits (- 1 (* 8 size)))) 1 -1)
       (if (= exponent highest)
           (if (zerop fraction) 1.0e+INF 0.0e+NaN)
         (ldexp (if (zerop exponent) fraction (+ one fraction))
                (- (max exponent 1) (/ highest 2) fraction-bits))))))

(defun purview-msgpack--read-bytes (size)
  "Read SIZE bytes."
  (purview-msgpack--need size)
  (buffer-substring-no-properties (point) (goto-char (+ (point) size))))

(defun purview-msgpack--read-string (size)
  "Read a string of SIZE bytes."
  (decode-coding-string (purview-msgpack--read-bytes size) 'utf-8-unix))

(defun purview-msgpack--read-array (size depth)
  "Read SIZE items that lie at DEPTH."
  (purview-msgpack--need size)
  (let ((array (make-vector size nil)))
    (dotimes (index size)
      (aset array index (purview-msgpack--read depth)))
    array))

(defun purview-msgpack--read-map (size depth)
  "Read SIZE pairs that lie at DEPTH."
  (let (plist)
    (dotimes (_ size)
      (let ((key (purview-msgpack--read depth)))
        (unless (stringp key)
          (signal 'purview-msgpack-error '("A key is not a string")))
        (push (intern (concat ":" key)) plist)
        (push (purview-msgpack--read depth) plist)))
    (nreverse plist)))

(defun purview-msgpack--read (depth)
  "Read one value, which lies at DEPTH."
  (when (> depth purview-msgpack--max-depth)
    (signal 'purview-msgpack-error '("Nested too deeply")))
  (let ((tag (purview-msgpack-read-integer 1))
        (size (lambda (power) (purview-msgpack-read-integer (ash 1 power)))))
    (cond
     ((< tag #x80) tag)
     ((< tag #x90) (purview-msgpack--read-map (- tag #x80) (1+ depth)))
     ((< tag #xa0) (purview-msgpack--read-array (- tag #x90) (1+ depth)))
     ((< tag #xc0) (purview-msgpack--read-string (- tag #xa0)))
     ((>= tag #xe0) (- tag #x100))
     ((= tag #xc0) nil)
     ((= tag #xc2) :false)
     ((= tag #xc3) t)
     ((<= #xc4 tag #xc6)
      (purview-msgpack--read-bytes (funcall size (- tag #xc4))))
     ((= tag #xca) (purview-msgpack--read-float 4 23))
     ((= tag #xcb) (purview-msgpack--read-float 8 52))
     ((<= #xcc tag #xcf) (funcall size (- tag #xcc)))
     ((<= #xd0 tag #xd3) (purview-msgpack--read-signed (ash 1 (- tag #xd0))))
     ((<= #xd9 tag #xdb)
      (purview-msgpack--read-string (funcall size (- tag #xd9))))
     ((<= #xdc tag #xdd)
      (purview-msgpack--read-array (funcall size (- tag #xdb)) (1+ depth)))
     ((<= #xde tag #xdf)
      (purview-msgpack--read-map (funcall size (- tag #xdd)) (1+ depth)))
     (t (signal 'purview-msgpack-error (list "Unsupported type" tag))))))

(defun purview-msgpack-decode (bytes)
  "Return the one value in the unibyte string BYTES."
  (with-temp-buffer
    (set-buffer-multibyte nil)
    (save-excursion (insert bytes))
    (prog1 (purview-msgpack--read 0)
      (unless (eobp)
        (signal 'purview-msgpack-error '("Bytes left over"))))))

(provide 'purview-msgpack)
;;; purview-msgpack.el ends here
