;;; installer.el --- Helpers for tests of `purview-install'  -*- lexical-binding: t; -*-

(require 'purview-install)

(defun installer-wait ()
  "Wait for the installation to end, and print its failure, or null."
  (typist-wait (lambda () (not purview--job)))
  (typist-print purview--install-failure))

(defun installer-run (answer)
  "Install with ANSWER, and print the failure, or null."
  (purview-install answer)
  (installer-wait))

(defun installer-run-until-stalled (answer)
  "Install with ANSWER, until the stand-in for uv says that it has stalled."
  (purview-install answer)
  (typist-wait (lambda ()
                 (with-current-buffer purview--job-log
                   (string-suffix-p "stalled\n" (buffer-string))))))

(defun installer-type-a-slip ()
  "Type a slip in a new buffer, and print what becomes of it."
  (typist-buffer)
  (typist-type "I recieve it. ")
  (typist-print (buffer-string)))

(defun installer-doctor ()
  "Print the doctor's report."
  (purview-doctor)
  (typist-print (with-current-buffer "*Purview doctor*" (buffer-string))))
