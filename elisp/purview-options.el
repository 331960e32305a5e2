;;; purview-options.el --- Purview's user options  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The options, and how they reach the daemon.  Those that are settings
;; of the engine may also be set for a file or a directory.

;;; Code:

(require 'seq)

(defgroup purview nil
  "Mend slips behind the cursor."
  :group 'text
  :prefix "purview-")

(defcustom purview-program "purview"
  "The Purview command: a name to find in the variable `exec-path', or a file."
  :type 'string
  :risky t)

(defcustom purview-pause 1.0
  "After this many seconds without a key, waiting words get their last verdict."
  :type 'number)

(defcustom purview-auto nil
  "What may be corrected unasked, when the correction is sure.
nil leaves it to the daemon, whose default is `nonwords'."
  :type '(choice (const :tag "Default" nil)
                 (const :tag "Nothing" off)
                 (const :tag "Non-words" nonwords)
                 (const :tag "All that is sure" all))
  :safe (lambda (value) (memq value '(nil off nonwords all))))

(defcustom purview-dialect nil
  "The dialect to write in, or several joined by commas.
They are en_US, en_GB, en_GB-ise, en_GB-ize, en_CA and en_AU.
nil leaves it to the daemon, which follows the locale."
  :type '(choice (const :tag "Default" nil) string)
  :safe #'string-or-null-p)

(defcustom purview-keyboard nil
  "The keyboard layout, which decides what slips are likely."
  :type '(choice (const :tag "Default" nil) (const qwerty) (const qwertz) (const azerty)
                 (const dvorak) (const colemak))
  :safe (lambda (value) (memq value '(nil qwerty qwertz azerty dvorak colemak))))

(defcustom purview-breadth nil
  "How many words the purview holds."
  :type '(choice (const :tag "Default" nil) integer)
  :safe #'natnump)

(defcustom purview-lag nil
  "How many words may follow a word before its verdict is final, 0 to 3."
  :type '(choice (const :tag "Default" nil) integer)
  :safe #'natnump)

(defun purview--settings ()
  "Return the settings that this buffer gives the daemon."
  (seq-mapcat (lambda (pair) (and (cadr pair) pair))
              `((:auto ,purview-auto) (:dialect ,purview-dialect) (:keyboard ,purview-keyboard)
                (:breadth ,purview-breadth) (:lag ,purview-lag))))

(provide 'purview-options)
;;; purview-options.el ends here
