;;; purview-offer.el --- Offering to install  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; If the program is missing or too old, the question is asked once in
;; an Emacs session, when the user is there and not busy.  After a "no"
;; it is never asked unbidden again.

;;; Code:

(require 'purview-environment)
(require 'purview-install)
(require 'purview-program)
(require 'purview-question)
(require 'purview-source)

(defconst purview--idle-before-offer 1
  "Seconds without a key before the offer is made.")
(defconst purview--idle-after-editing 10
  "The same, if the buffer in view has unsaved changes.")

(defvar purview--offer-timers nil "The timers that await a quiet moment.")

(defun purview--offer-wanted-p ()
  "Return non-nil if installing would help, and has not been refused."
  (and (not purview--asked-to-install)
       (not (eq purview--link 'ready))
       (not (purview--chosen-program))
       (not (file-exists-p (purview--refusal-file)))
       (not (purview--environments-busy-p))
       (not (purview--up-to-date-private-program))
       (purview--source)))

(defun purview--quiet-moment-p ()
  "Return non-nil if the user is there, and in the middle of nothing."
  (and after-init-time
       (not (and (daemonp) (eq (selected-frame) terminal-frame)))
       (zerop (recursion-depth))
       ;; A command that reads keys by itself, such as `query-replace'.
       (not this-command)
       (length= (this-single-command-keys) 0)
       (not (or (input-pending-p) defining-kbd-macro executing-kbd-macro
                overriding-terminal-local-map cursor-in-echo-area))
       (or (not (buffer-modified-p (window-buffer)))
           (>= (float-time (or (current-idle-time) 0))
               purview--idle-after-editing))))

(defun purview--offer-soon ()
  "Plan to offer `purview-install' at a quiet moment."
  (when (and (not noninteractive) (not purview--offer-timers)
             (purview--offer-wanted-p))
    (setq purview--offer-timers
          (mapcar (lambda (seconds)
                    (run-with-idle-timer seconds t #'purview--offer-if-quiet))
                  (list purview--idle-before-offer
                        purview--idle-after-editing)))))

(defun purview--offer-if-quiet ()
  "Offer `purview-install', if this is a quiet moment."
  (when (purview--quiet-moment-p)
    (mapc #'cancel-timer purview--offer-timers)
    (setq purview--offer-timers nil)
    (when (purview--offer-wanted-p)
      (setq purview--asked-to-install t)
      (let ((answer (condition-case nil
                        (let (inhibit-quit this-command real-this-command)
                          (purview--ask-what-to-install 'unbidden))
                      (quit nil))))
        (if answer
            (purview-install answer)
          (purview--tell "not installed; M-x purview-install asks again"))))))

(provide 'purview-offer)
;;; purview-offer.el ends here
