;;; purview-options.el --- Purview's user options  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The options, and how they reach the daemon.  Those that are settings
;; of the engine may also be set for a file or a directory.

;;; Code:

(defconst purview--version "0.3.0"
  "The version of this Lisp, and the oldest daemon that it works with.")

(defgroup purview nil
  "Mend slips behind the cursor."
  :group 'text
  :prefix "purview-")

(defcustom purview-program "purview"
  "The Purview command: a name to find in the variable `exec-path', or a file.
The default also finds what `purview-install' has installed, which comes
first, and what pipx or uv have."
  :type 'string
  :risky t)

(defcustom purview-pause 1.0
  "After this many seconds without a key, waiting words get their last verdict."
  :type 'number)

(defcustom purview-auto nil
  "What may be corrected unasked, when the correction is sure.
`nonwords' is words that are not words.  `slips' adds capitals, stray
keys, and real words that a finger made.  `all' adds grammar.
nil leaves it to the settings file, or else means `slips'."
  :type '(choice (const :tag "Default" nil)
                 (const :tag "Nothing" off)
                 (const :tag "Non-words" nonwords)
                 (const :tag "Slips of the fingers" slips)
                 (const :tag "All that is sure" all))
  :safe (lambda (value) (memq value '(nil off nonwords slips all))))

(defcustom purview-dialect nil
  "The dialect to write in, or several joined by commas.
They are en_US, en_GB, en_GB-ise, en_GB-ize, en_CA and en_AU.
nil leaves it to the settings file, or else to the buffer's own spellings."
  :type '(choice (const :tag "Default" nil) string)
  :safe #'string-or-null-p)

(defcustom purview-precision nil
  "From 0.01 to 0.999: higher gives fewer false alarms, and more misses.
nil leaves it to the settings file, or else means 0.75."
  :type '(choice (const :tag "Default" nil) float)
  :safe (lambda (value) (or (null value) (floatp value))))

(defcustom purview-neural t
  "Whether the neural model, if one is installed, may give a second opinion."
  :type 'boolean
  :safe #'booleanp)

(defcustom purview-flash-duration 0.5
  "For how many seconds an automatic correction lights up."
  :type 'number)

(defcustom purview-keyboard nil
  "The keyboard layout, which decides what slips are likely."
  :type '(choice (const :tag "Default" nil) (const qwerty) (const qwertz)
                 (const azerty)
                 (const dvorak) (const colemak))
  :safe (lambda (value)
          (memq value '(nil qwerty qwertz azerty dvorak colemak))))

(defcustom purview-breadth nil
  "How many words the purview holds."
  :type '(choice (const :tag "Default" nil) integer)
  :safe #'natnump)

(defcustom purview-lag nil
  "How many words may follow a word before its verdict is final, 0 to 3."
  :type '(choice (const :tag "Default" nil) integer)
  :safe #'natnump)

(defconst purview--setting-options
  '(purview-auto purview-dialect purview-keyboard purview-precision
                 purview-neural purview-breadth purview-lag)
  "The options that reach the daemon.")

(defun purview--directory ()
  "Return the local folder whose settings and words apply here, or nil."
  (and default-directory
       (not (file-remote-p default-directory))
       (expand-file-name default-directory)))

(defun purview--without-nils (plist)
  "Return PLIST without the properties whose value is nil."
  (let (kept)
    (while plist
      (when (cadr plist)
        (setq kept (cons (cadr plist) (cons (car plist) kept))))
      (setq plist (cddr plist)))
    (nreverse kept)))

(defun purview--settings ()
  "Return the settings that this buffer gives the daemon."
  (purview--without-nils
   (list :auto purview-auto :dialect purview-dialect :keyboard purview-keyboard
         :precision purview-precision :neural (unless purview-neural :false)
         :breadth purview-breadth :lag purview-lag)))

(provide 'purview-options)
;;; purview-options.el ends here
