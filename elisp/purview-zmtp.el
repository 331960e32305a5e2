;;; purview-zmtp.el --- A ZeroMQ DEALER socket  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; ZMTP 3.1 (RFC 37) with the NULL mechanism, over a local socket.
;; Each side sends a 64-byte greeting and a READY command.  Frames
;; follow: a byte of flags, a size of one byte or eight, and a body.

;;; Code:

(require 'subr-x)
(require 'purview-msgpack)

(defconst purview-zmtp--greeting
  (concat (unibyte-string #xff 0 0 0 0 0 0 0 0 #x7f 3 1) "NULL"
          (make-string 48 0))
  "The signature, the version, the mechanism and padding.")

(defconst purview-zmtp--ready "\5READY\13Socket-Type\0\0\0\6DEALER"
  "The body of the command that names this socket's type.")

(defconst purview-zmtp--long 2
  "The flag of a frame whose size takes eight bytes.")
(defconst purview-zmtp--command 4 "The flag of a frame that is a command.")
(defconst purview-zmtp--max-frame (* 16 1024 1024)
  "The largest frame that is read.")

(defun purview-zmtp-connect (path on-ready on-message on-close)
  "Connect to the socket at PATH, and return the process.
ON-READY is called once messages may be sent: one sent earlier would
close the connection.  ON-MESSAGE is called with each message's bytes,
and ON-CLOSE with the reason when the connection ends."
  (let ((process (make-network-process
                  :name "purview" :family 'local :service path :coding 'binary
                  :noquery t
                  :filter #'purview-zmtp--filter
                  :sentinel #'purview-zmtp-close))
        (input (generate-new-buffer " *purview-input*" t)))
    (with-current-buffer input (set-buffer-multibyte nil))
    (set-process-plist process
                       (list :input input :on-ready on-ready
                             :on-message on-message
                             :on-close on-close))
    (process-send-string process purview-zmtp--greeting)
    process))

(defun purview-zmtp-close (process reason)
  "End the connection PROCESS because of REASON."
  (when-let* ((input (process-get process :input)))
    (process-put process :input nil)
    (delete-process process)
    (kill-buffer input)
    (funcall (process-get process :on-close) (string-trim reason))))

(defun purview-zmtp-send (process bytes &optional flags)
  "Send BYTES over PROCESS as one frame, with FLAGS if it is no message."
  (let* ((long (> (length bytes) 255))
         (frame (with-temp-buffer
                  (set-buffer-multibyte nil)
                  (insert (logior (or flags 0) (if long purview-zmtp--long 0)))
                  (purview-msgpack-insert-integer (length bytes) (if long 8 1))
                  (insert bytes)
                  (buffer-string))))
    (condition-case failure
        (process-send-string process frame)
      (error (purview-zmtp-close process (error-message-string failure))))))

(defun purview-zmtp--filter (process bytes)
  "Take in BYTES from PROCESS, and act on every frame that is now whole."
  (when-let* ((input (process-get process :input)))
    (with-current-buffer input
      (goto-char (point-max))
      (insert bytes)))
  (while (when-let* ((input (process-get process :input))
                     (frame (with-current-buffer input
                              (purview-zmtp--take process))))
           (purview-zmtp--dispatch process (car frame) (cdr frame))
           t)))

(defun purview-zmtp--take (process)
  "Remove the next whole piece of the input of PROCESS, and return it.
The value is (KIND . BYTES), or nil if more bytes are needed."
  (goto-char (point-min))
  (if (not (process-get process :greeted))
      (when (>= (buffer-size) 64)
        (cons 'greeting (delete-and-extract-region 1 65)))
    (let* ((flags (following-char))
           (width (if (zerop (logand flags purview-zmtp--long)) 1 8)))
      (when (> (buffer-size) width)
        (forward-char)
        (let ((size (purview-msgpack-read-integer width)))
          (cond ((> size purview-zmtp--max-frame) (list 'oversized))
                ((<= (+ (point) size) (point-max))
                 (delete-region 1 (point))
                 (cons (if (zerop (logand flags purview-zmtp--command))
                           'message
                         'command)
                       (delete-and-extract-region 1 (1+ size))))))))))

(defun purview-zmtp--dispatch (process kind bytes)
  "Act on BYTES from PROCESS, which are of KIND."
  (pcase kind
    ('message (funcall (process-get process :on-message) bytes))
    ('oversized (purview-zmtp-close process "The peer sent an oversized frame"))
    ('greeting
     (if (not (and (= (aref bytes 0) #xff)
                   (>= (aref bytes 10) 3)
                   (equal (substring bytes 12 17) "NULL\0")))
         (purview-zmtp-close process "The peer does not speak ZMTP 3")
       (process-put process :greeted t)
       (purview-zmtp-send process purview-zmtp--ready purview-zmtp--command)))
    ((guard (string-prefix-p "\5READY" bytes))
     (funcall (process-get process :on-ready)))
    ((guard (string-prefix-p "\5ERROR" bytes))
     (purview-zmtp-close process "The peer refused the handshake"))
    ((guard (and (string-prefix-p "\4PING" bytes) (>= (length bytes) 7)))
     (purview-zmtp-send process (concat "\4PONG" (substring bytes 7))
                        purview-zmtp--command))))

(provide 'purview-zmtp)
;;; purview-zmtp.el ends here
