(* A small calculator. Hover over `evaluate` to see what it may raise.
   The last line has a fault, for Whither to find. *)

datatype operator = Add | Multiply | Divide

datatype expression =
    Number of int
  | Variable of string
  | Apply of operator * expression * expression

exception Unbound of string

fun lookup name [] = raise Unbound name
  | lookup name ((key, value) :: rest) = if key = name then value else lookup name rest

fun apply Add (a, b) = a + b
  | apply Multiply (a, b) = a * b
  | apply Divide (a, b) = a div b

fun evaluate _ (Number n) = n
  | evaluate variables (Variable name) = lookup name variables
  | evaluate variables (Apply (operator, left, right)) =
      apply operator (evaluate variables left, evaluate variables right)

fun show expression =
  Int.toString (evaluate [("x", 6)] expression) handle Div => "division by zero"

val () = print (show (Apply (Divide, Variable "x", Variable "y")) ^ "\n")
